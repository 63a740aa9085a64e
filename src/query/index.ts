export { type Edit, EditableMesh } from './editable-mesh.js';
export type { EntityMap, EntitySet, Handle, Kind } from './entities.js';
export type { Location } from './finder.js';
