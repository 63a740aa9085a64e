/** The card that describes the selected cell. */
import type { CellMeasures } from '../cell-measures.js';
import { labelOf, numberText } from '../colouring.js';
import { boxOf, type Scene } from '../scene.js';
import { byId, element, roundedTo, singular } from './dom.js';
import type { Owner } from './drawing.js';
import { radiusOf } from './eye.js';

function rowsOf(scene: Scene, measures: CellMeasures, { item, tag }: Owner): string[][] {
  const { dimension, points, cells, faces, names, fields } = scene;
  const list = cells.count ? cells : faces;
  const { name, corners } = list.shape(item);
  const nodes = [...list.nodesOf(item)];
  const fineness = radiusOf(boxOf(points, dimension, nodes)) / 100;
  const centre = Array.from({ length: dimension }, (_, k) =>
    nodes.slice(0, corners).reduce((sum, v) => sum + points[dimension * v + k] / corners, 0),
  );
  const place = [
    ['Centre', centre.map((x) => roundedTo(x, fineness)).join(', ')],
    ...(tag ? [['Boundary', labelOf(tag, names.boundaries, 'boundary')]] : []),
  ];
  if (!cells.count) return place;
  const spread = (values: number[], unit = ''): string =>
    [Math.min(...values), Math.max(...values)].map((value) => numberText(value, 4) + unit).join(' to ');
  return [
    ['Cell', `${item}, ${singular(name)}`],
    ['Region', labelOf(cells.tags[item], names.regions, 'region')],
    ...place,
    ['Angles', spread([measures.least[item], measures.greatest[item]], '°')],
    [dimension === 2 ? 'Area' : 'Volume', numberText(measures.size[item], 4)],
    ...fields.slice(0, 4).map(({ label, values }) => [label.slice(0, 24), spread(nodes.map((v) => values[v]))]),
  ];
}

export function showDetails(scene: Scene, measures: CellMeasures, owner?: Owner): void {
  const rows = owner ? rowsOf(scene, measures, owner) : [];
  byId('details').hidden = !owner;
  byId('details').replaceChildren(
    ...rows.flatMap(([term, text]) => [element('dt', {}, term), element('dd', {}, text)]),
  );
}
