/** The templates that have a short name. Their suffixes are the same in both dimensions. */
export const SHIPPED: Record<string, (dimension: 2 | 3) => string> = {
  tecplot: (dimension) => `newfile dat
Fortran
TITLE = \\"mesh\\"
VARIABLES = \\"X\\", \\"Y\\"${dimension === 3 ? ', \\"Z\\"' : ''}
ZONE NODES=nverts, ELEMENTS=ncells, DATAPACKING=POINT, ZONETYPE=${dimension === 3 ? 'FETETRAHEDRON' : 'FETRIANGLE'}
verts: coords
cells: verts
`,
  fea: () => `newfile fea
Fortran
nverts ncells nbfaces nintbfaces
verts: index coords
cells: index verts region
bdryfaces: index verts bc
intbdryfaces: index verts bc
`,
};
