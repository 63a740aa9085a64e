/**
 * Sizes at scattered points, as a field. Among many points it is a blend of the near ones. Away from them it grows with
 * the distance, so a lone point makes a fine spot, and a row of them a fine line.
 */

/** A point reaches as far as this many neighbours. Hardly a gap is then left in a random cloud. */
const NEIGHBOURS = 12;
/** A point whose neighbours are more than this many of its sizes away is alone, and reaches one size. */
const ALONE = 32;
/** A place this share of the reach from the mean of the points around it still counts as among them. */
const AMONG = 0.3;
const LEAF_SIZE = 8;

/** A point's doubles, after x, y and z. */
const enum Site {
  Size = 3,
  Reach,
  Words,
}

/** A node of the k-d tree: its box, then these. Its children are the next node and `Right`, which is 0 in a leaf. */
const enum Node {
  From = 6,
  To,
  Right,
  LeastSize,
  MostReach,
  Words,
}

/** What `blendAt` adds up with each point's weight, after the three offsets. */
const enum Sum {
  Size = 3,
  Reach,
  Weight,
  Words,
}

export class Cloud {
  private readonly sites: Float64Array;
  private readonly nodes: number[] = [];
  private readonly place = new Float64Array(3);
  private readonly sums = new Float64Array(Sum.Words);
  /** The least distances so far, rising, with the point itself first; or the least size so far. */
  private readonly best = new Float64Array(NEIGHBOURS + 1);

  /**
   * @param points x, y and z of each point.
   * @param slope How fast the size grows away from the points.
   * @param blends False makes every point a lone one that reaches nowhere.
   */
  constructor(
    points: ArrayLike<number>,
    values: ArrayLike<number>,
    private readonly slope: number,
    blends = true,
  ) {
    const sites = (this.sites = new Float64Array(Site.Words * values.length));
    for (let i = 0; i < values.length; i++) {
      for (let k = 0; k < 3; k++) sites[Site.Words * i + k] = points[3 * i + k];
      sites[Site.Words * i + Site.Size] = values[i];
    }
    this.split(0, sites.length);
    for (let at = 0; blends && at < sites.length; at += Site.Words) {
      const limit = ALONE * sites[at + Site.Size];
      this.aim(sites, at);
      this.best.fill(limit);
      this.findNeighbours(0);
      sites[at + Site.Reach] = this.best[NEIGHBOURS] < limit ? this.best[NEIGHBOURS] : sites[at + Site.Size];
    }
    this.summarise(0);
  }

  /** The size at the place whose x, y and z start at `at`. */
  sizeAt(places: Float64Array, at: number): number {
    const { sums, best } = this;
    best[0] = Infinity;
    if (this.covers(places, at) && sums[Sum.Weight] < Infinity) {
      const astray = Math.max(Math.sqrt(sums[0] ** 2 + sums[1] ** 2 + sums[2] ** 2) - AMONG * sums[Sum.Reach], 0);
      best[0] = (sums[Sum.Size] + this.slope * astray) / sums[Sum.Weight];
    }
    this.findCone(0);
    return best[0];
  }

  /** Whether some point reaches a place. */
  covers(places: Float64Array, at: number): boolean {
    this.aim(places, at);
    this.sums.fill(0);
    this.blend(0);
    return this.sums[Sum.Weight] > 0;
  }

  private aim(places: Float64Array, at: number): void {
    for (let k = 0; k < 3; k++) this.place[k] = places[at + k];
  }

  /** Makes the node of the sites between two offsets, and cuts them in the middle of their box. */
  private split(from: number, to: number): void {
    const { sites, nodes } = this;
    const node = nodes.length;
    nodes.push(Infinity, Infinity, Infinity, -Infinity, -Infinity, -Infinity, from, to, 0, Infinity, 0);
    let axis = 0;
    for (let k = 0; k < 3; k++) {
      for (let at = from + k; at < to; at += Site.Words) {
        if (sites[at] < nodes[node + k]) nodes[node + k] = sites[at];
        if (sites[at] > nodes[node + k + 3]) nodes[node + k + 3] = sites[at];
      }
      if (nodes[node + k + 3] - nodes[node + k] > nodes[node + axis + 3] - nodes[node + axis]) axis = k;
    }
    if (to - from <= LEAF_SIZE * Site.Words) return;
    const cut = nodes[node + axis] / 2 + nodes[node + axis + 3] / 2;
    let middle = from;
    for (let at = from; at < to; at += Site.Words) {
      if (sites[at + axis] >= cut) continue;
      for (let k = 0; k <= Site.Size; k++) {
        const value = sites[at + k];
        sites[at + k] = sites[middle + k];
        sites[middle + k] = value;
      }
      middle += Site.Words;
    }
    if (middle === from) middle += Site.Words * Math.floor((to - from) / Site.Words / 2);
    this.split(from, middle);
    nodes[node + Node.Right] = nodes.length;
    this.split(middle, to);
  }

  private summarise(node: number): void {
    const { sites, nodes } = this;
    const admit = (size: number, reach: number): void => {
      nodes[node + Node.LeastSize] = Math.min(nodes[node + Node.LeastSize], size);
      nodes[node + Node.MostReach] = Math.max(nodes[node + Node.MostReach], reach);
    };
    if (nodes[node + Node.Right]) {
      for (const child of [node + Node.Words, nodes[node + Node.Right]]) {
        this.summarise(child);
        admit(nodes[child + Node.LeastSize], nodes[child + Node.MostReach]);
      }
    } else {
      for (let at = nodes[node + Node.From]; at < nodes[node + Node.To]; at += Site.Words) {
        admit(sites[at + Site.Size], sites[at + Site.Reach]);
      }
    }
  }

  private gapTo(node: number): number {
    const { nodes, place } = this;
    let squared = 0;
    for (let k = 0; k < 3; k++) {
      squared += Math.max(nodes[node + k] - place[k], place[k] - nodes[node + k + 3], 0) ** 2;
    }
    return Math.sqrt(squared);
  }

  private distanceTo(at: number): number {
    const { sites, place } = this;
    return Math.sqrt((sites[at] - place[0]) ** 2 + (sites[at + 1] - place[1]) ** 2 + (sites[at + 2] - place[2]) ** 2);
  }

  private findNeighbours(node: number): void {
    const { nodes, best } = this;
    if (this.gapTo(node) >= best[NEIGHBOURS]) return;
    const right = nodes[node + Node.Right];
    if (right) {
      const nearer = this.gapTo(right) < this.gapTo(node + Node.Words) ? right : node + Node.Words;
      this.findNeighbours(nearer);
      return this.findNeighbours(right + node + Node.Words - nearer);
    }
    for (let at = nodes[node + Node.From]; at < nodes[node + Node.To]; at += Site.Words) {
      const distance = this.distanceTo(at);
      if (distance >= best[NEIGHBOURS]) continue;
      let i = NEIGHBOURS;
      for (; i > 0 && best[i - 1] > distance; i--) best[i] = best[i - 1];
      best[i] = distance;
    }
  }

  /** Shepard's weights, in the form of Franke and Little that ends at the reach. */
  private blend(node: number): void {
    const { nodes, sites, sums, place } = this;
    if (this.gapTo(node) >= nodes[node + Node.MostReach]) return;
    if (nodes[node + Node.Right]) {
      this.blend(node + Node.Words);
      return this.blend(nodes[node + Node.Right]);
    }
    for (let at = nodes[node + Node.From]; at < nodes[node + Node.To]; at += Site.Words) {
      const reach = sites[at + Site.Reach];
      const distance = this.distanceTo(at);
      if (distance >= reach) continue;
      const weight = (1 / distance - 1 / reach) ** 2;
      for (let k = 0; k < 3; k++) sums[k] += weight * (sites[at + k] - place[k]);
      sums[Sum.Size] += weight * sites[at + Site.Size];
      sums[Sum.Reach] += weight * reach;
      sums[Sum.Weight] += weight;
    }
  }

  /** Lowers `best[0]` to the least of the sizes that have grown on their way from the points. */
  private findCone(node: number): void {
    const { nodes, sites, best, slope } = this;
    if (nodes[node + Node.LeastSize] + slope * this.gapTo(node) >= best[0]) return;
    const right = nodes[node + Node.Right];
    if (right) {
      const nearer = this.gapTo(right) < this.gapTo(node + Node.Words) ? right : node + Node.Words;
      this.findCone(nearer);
      return this.findCone(right + node + Node.Words - nearer);
    }
    for (let at = nodes[node + Node.From]; at < nodes[node + Node.To]; at += Site.Words) {
      best[0] = Math.min(best[0], sites[at + Site.Size] + slope * this.distanceTo(at));
    }
  }
}
