/** One small mesh, as the files of other programs. */

/** Numbers as the items of a typed array, in either byte order. */
export function packed(Type, numbers, bigEndian = false) {
  const bytes = Buffer.from(Type.from(typeof numbers === 'string' ? numbers.trim().split(/\s+/) : numbers).buffer);
  return bigEndian ? bytes[`swap${8 * Type.BYTES_PER_ELEMENT}`]() : bytes;
}

export const vtu = (array, attributes = '', tail = '') => `<?xml version="1.0"?><!-- a > b -->
<VTKFile type="UnstructuredGrid" ${attributes}><UnstructuredGrid><Piece NumberOfPoints="4" NumberOfCells='3'>
<Points>${array('Float32', 'p" NumberOfComponents="3', [0, 0, 0, 1.0, 0, 0, 1, 1, 0, 0, 1, 0])}</Points>
<Cells>${array('Int32', 'connectivity', [0, 1, 2, 0, 2, 3, 0, 1])}${array('Int32', 'offsets', [3, 6, 8])}
${array('Int32', 'types', [5, 7, 3])}</Cells><CellData>${array('Float32', 'MaterialId', [3, 4, 7])}</CellData>
</Piece></UnstructuredGrid>${tail}</VTKFile>`;

/** The unit square in regions 3 and 4, with tag 7 on its foot, as other programs write it. */
export const MESH_TEXTS = {
  'v2.msh': `$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Notes\n# any\n$EndNotes\n$Nodes\n4\n40 0 1 0\n10 0 0 0\n20 1.0 0 0
2000000000 1 1 0\n$EndNodes\n$Elements\n4\n1 1 2 7 1 10 20\n2 2 4 3 1 1 2 10 20 2000000000
3 2 2 9 1 10 20 2000000000\n4 2 2 4 2 10 2000000000 40\n$EndElements\n`,
  'v4.msh': `$MeshFormat\n4.1 0 8\n$EndMeshFormat\n$Entities\n1 1 2 0\n1 0 0 0 0\n1 0 0 0 1 0 0 1 -7 2 1 -1
1 0 0 0 1 1 0 1 3 0\n2 0 0 0 1 1 0 2 4 9 0\n$EndEntities\n$Nodes\n2 4 1 4\n1 1 1 2\n2\n1\n1.0 0 0 1\n0 0 0 0\n2 1 0 2\n3\n4
1 1 0\n0 1 0\n$EndNodes\n$Elements\n3 3 1 3\n1 1 1 1\n1 1 2\n2 1 2 1\n2 1 2 3\n2 2 2 1\n3 1 3 4\n$EndElements\n`,
  'freefem.msh': '4 2 1\n0 0 1\n1.0 0 1\n1 1 0\n0 1 0\n1 2 3 3\n1 3 4 4\n1 2 7\n',
  'medit.mesh': `# a comment\nMeshVersionFormatted 1\nDimension\n2\nVertices 4\n0 0 0\n1.0 0 0\n1 1 0\n0 1 0\nCorners\n1\n1
Triangles\n2\n1 2 3 3\n1 3 4 4\nEdges\n1\n1 2 7\nEnd\n`,
  'grummp.mesh': '2 5 1 4\n0 0 2\n1.0 0 2\n1 1\n0 1\n-7 0 1 0\n0 -1 1 2\n1 0 0 2\n1 -1 2 3\n1 -1 3 0\n0 7 0 1\n3\n4\n',
  'v5.vtk': `# vtk DataFile Version 5.1\n\nASCII\nDATASET POLYDATA\nFIELD FieldData 1\nunit 1 1 string\nm\nPOINTS 4 float
0 0 0 1.0 0 0 1 1 0 0 1 0\nMETADATA\nINFORMATION 0\n\nLINES 2 2\nOFFSETS vtktypeint64\n0 2\nCONNECTIVITY vtktypeint64\n0 1
POLYGONS 3 6\nOFFSETS vtktypeint64\n0 3 6\nCONNECTIVITY vtktypeint64\n0 1 2 0 2 3\nCELL_DATA 3\nSCALARS region int
LOOKUP_TABLE default\n7 3 4\n`,
  'text.vtu': vtu((type, name, values) => `<DataArray type="${type}" Name="${name}">${values.join(' ')}</DataArray>`),
  'plane.ugrid': '4 2 0 0 0 0 0\n0 0 0\n1.0 0 0\n1 1 0\n0 1 0\n1 2 3\n1 3 4\n3\n4\n0\n1\n1 2 7\n',
  'deck.inp': `*Heading\nA plate\n** note\n*Part, name=P\n*Node\n5, 0., 0.\n6, 1.0, 0.\n7, 1., 1.\n9, 0., 1.
*Element, type=CPE3H\n11, 5, 6, 7\n** note\n12, 5, 7,\n9\n*Elset, elset=region_3\n11,\n*Elset, elset=region_4, generate
12, 12, 1\n*End Part\n*Elset, elset=_foot, internal\n11\n*Surface, type=ELEMENT, name=boundary_7\n_foot, S1\n*Step\n`,
};
