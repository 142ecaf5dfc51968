/**
 * The kit for writing a format or a codec. The built-in formats import nothing else of meshpack, so a third party's
 * can do all that they do. docs/plugins.md is the guide.
 *
 * @module
 */

export * from "./core/mod.ts";

// Messages and limits
export { inFile, plural, quote, type Reporter } from "./core/errors.ts";
export { MAX_NAME_BYTES, MAX_NESTING } from "./core/limits.ts";

// Typed arrays
export {
  bytesOf,
  concat,
  copyOf,
  fromBytes,
  gather,
  isBig,
  isFloat,
  newArray,
  NUMBER_TYPES,
  type PlainArray,
  sameBits,
  sequence,
  swapBytes,
  typeOf,
  viewAs,
  viewOf,
  widthOf,
  wordsOf,
} from "./core/arrays/arrays.ts";
export { groupBy } from "./core/arrays/group_by.ts";
export { byteColors, exactlyAs, toFloat32, toFloat64 } from "./core/arrays/casts.ts";

// Bytes
export { crc32 } from "./core/bytes/crc32.ts";
export { inflateExact, MAX_DEFLATE_RATIO } from "./core/bytes/deflate.ts";
export { gunzip, isGzip } from "./core/bytes/gzip.ts";
export { bytesSource, chunksOf, chunkSource, sliceSource } from "./core/bytes/source.ts";

// Text and names
export {
  distinctNames,
  escapeName,
  oneLine,
  readName,
  spellName,
  unescapeName,
  uniqueNames,
} from "./core/text/names.ts";
export { decodeText, encodeText, plainText } from "./core/text/text.ts";
export { formatNumber } from "./core/text/text_writer.ts";

// The mesh
export { cellTypeName, isPolygon, polygonType } from "./core/mesh/cell_types.ts";
export {
  areGridCells,
  countTypes,
  gridCells,
  gridCellShape,
  mapFacePoints,
  polyhedronEnd,
  polyhedronOffsets,
  uniformCells,
  uniformLayout,
} from "./core/mesh/cells.ts";
export { joinCells, toIndices } from "./core/mesh/create_mesh.ts";
export { amend, type Axes, type Outline, unread } from "./core/mesh/deferred.ts";
export { axesOf, checkGridSize, impliedGeometry } from "./core/mesh/grids.ts";
export { Ghost } from "./core/mesh/ghosts.ts";
export { countAt, memberCount, sizeOfArrays } from "./core/mesh/mesh.ts";
export {
  innerPlaces,
  matchPlaces,
  mirrorPlace,
  outerPlaces,
  type Place,
  placesOfNodes,
} from "./core/mesh/node_places.ts";
export { validateCells } from "./core/mesh/validate.ts";
export { asBytes, asList, asNumber, asRecord, asText } from "./core/mesh/value.ts";

// Geometry
export { CellFaces, type FaceGroups, groupFaces } from "./core/geometry/cell_faces.ts";
export { AUTO_BITS, binaryStep, longestSide, roundToStep, texcoordStep } from "./core/geometry/binary_grid.ts";
export { firstEqualRows } from "./core/geometry/equal_rows.ts";
export { type Incidence, incidenceOf } from "./core/geometry/incidence.ts";
export { keepCells, takeRows } from "./core/geometry/renumber.ts";
export { splitCorners } from "./core/geometry/split_corners.ts";
export { toSurface, withoutGhosts } from "./core/geometry/surface.ts";
export { cutStrips, triangulate } from "./core/geometry/triangulate.ts";
export { weld } from "./core/geometry/weld.ts";

// Fitting a mesh to what a format can hold
export { type Column, columnOf, columnsToFields, fieldsToColumns, interleave } from "./core/fitting/columns.ts";
export {
  elementAt,
  elementOfPlaces,
  type ElementType,
  elementType,
  findElement,
  isFlat,
  topDimension,
} from "./core/fitting/element_types.ts";
export { cellsToFaces, facesToCells } from "./core/fitting/face_cells.ts";
export { Ids, takeIds, type TakenIds } from "./core/fitting/ids.ts";
export {
  findLabels,
  LABEL,
  labelFields,
  type Labels,
  labelsForSets,
  labelsToSets,
  numberInName,
  numberSets,
  paintLabels,
  setsByDimension,
  setsOfLabels,
  withoutLabels,
} from "./core/fitting/labels.ts";
export { keepHeldCells, loseOfSets, loseParts } from "./core/fitting/losses.ts";
export { loseRole, roleOfName, withRoleOfName } from "./core/fitting/roles.ts";
export { fieldsToSets, setsToFields } from "./core/fitting/set_fields.ts";
export { hasOlderWedges, MIRRORED_FACES, toElements } from "./core/fitting/to_elements.ts";
export { pointSetsToVertices, verticesToPointSets } from "./core/fitting/vertex_cells.ts";

// Options and detection
export { BYTE_ORDER, isLittleEndian } from "./core/plugins/byte_order.ts";
export type { UnreadFormat } from "./core/plugins/format.ts";
