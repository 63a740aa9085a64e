/** How the files of each mesh format start. One that may match on any line must not run over blank lines to do so. */
export const SIGNATURES = {
  gmsh: /^\s*\$(MeshFormat|Comments|NOD)\b/i,
  vtu: /^\s*<[^]*?\bVTKFile\b/,
  vtk: /^\s*#\s*vtk/i,
  medit: /^[ \t]*MeshVersion/im,
  /** Three small integers in either byte order: a one, the version, and the keyword for the dimension. */
  // eslint-disable-next-line no-control-regex
  meditBinary: /^\x01\0{3}[\x01-\x04]\0{3}\x03|^\0{3}\x01\0{3}[\x01-\x04]\0{3}\x03/,
  su2: /^[ \t]*N(DIME|ZONE)\s*=/im,
  abaqus: /^[ \t]*\*(heading|node|part)\b/im,
  /** Seven counts. */
  ugrid: /^\s*(\d+[ \t]+){6}\d+[ \t]*[\r\n]/,
  /** Four or five counts. The second is over 3, so it is not the dimension in a .poly file. */
  grummp: /^\s*\d+[ \t]+(?![0-3]\s)\d+([ \t]+\d+){2,3}[ \t]*[\r\n]/,
  /** Three counts. A periodic .bdry file has those too, but then a point of just two numbers. */
  freeFem: /^\s*\d+[ \t]+\d+[ \t]+\d+[ \t]*[\r\n](?!\s*\S+[ \t]+\S+[ \t]*[\r\n#!])/,
};
