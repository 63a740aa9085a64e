import { collapseEdges } from './collapse.js';
import { smoothVertices } from './smooth.js';
import { splitEdges } from './split.js';
import { swapEdges } from './swap.js';

export const METRIC_KERNELS = [splitEdges, collapseEdges, swapEdges, smoothVertices];
