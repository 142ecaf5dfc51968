// The source of tests/fixtures/cgns. Build it with -lcgns, and run it in that folder.
#include <cgnslib.h>

static int file, base, zone, node;

static void start(const char *name, int store) {
  cg_set_file_type(store);
  cg_open(name, CG_MODE_WRITE, &file);
  cg_base_write(file, "Base", 3, 3, &base);
}

static void coordinates(double *x, double *y, double *z) {
  cg_coord_write(file, base, zone, RealDouble, "CoordinateX", x, &node);
  cg_coord_write(file, base, zone, RealDouble, "CoordinateY", y, &node);
  cg_coord_write(file, base, zone, RealDouble, "CoordinateZ", z, &node);
}

static void boundary(const char *name, PointSetType_t kind, GridLocation_t where, int count, cgsize_t *indices) {
  cg_boco_write(file, base, zone, name, BCWall, kind, count, indices, &node);
  cg_boco_gridlocation_write(file, base, zone, node, where);
}

static double X[] = {0, 1, 2, 0, 1, 2, 0, 1, 2, 0, 1, 2}, Y[] = {0, 0, 0, 1, 1, 1, 0, 0, 0, 1, 1, 1},
              Z[] = {0, 0, 0, 0, 0, 0, 1, 1, 1, 1, 1, 1};

// Two cubes as a structured zone, with two steps whose pressure has a ghost cell at each end of i.
static void box(const char *name, int store) {
  start(name, store);
  cg_zone_write(file, base, "box", (cgsize_t[]){3, 2, 2, 2, 1, 1, 0, 0, 0}, Structured, &zone);
  coordinates(X, Y, Z);
  boundary("floor", PointRange, Vertex, 2, (cgsize_t[]){1, 1, 1, 3, 2, 1});
  boundary("end", PointRange, IFaceCenter, 2, (cgsize_t[]){3, 1, 1, 3, 1, 1});
  boundary("back", PointRange, FaceCenter, 2, (cgsize_t[]){1, 2, 1, 2, 2, 1});
  boundary("tip", PointList, Vertex, 1, (cgsize_t[]){3, 2, 2});
  for (int step = 0, solution; step < 2; step++) {
    cg_sol_write(file, base, zone, step ? "late" : "early", CellCenter, &solution);
    cg_goto(file, base, "Zone_t", zone, "FlowSolution_t", solution, "end");
    cg_rind_write((int[]){1, 1, 0, 0, 0, 0});
    cg_field_write(file, base, zone, solution, RealDouble, "Pressure", (double[]){-1, 10 + step, 20 + step, -1}, &node);
  }
  cg_biter_write(file, base, "Times", 2);
  cg_goto(file, base, "BaseIterativeData_t", 1, "end");
  cg_array_write("TimeValues", RealDouble, 1, (cgsize_t[]){2}, (double[]){0.5, 1.5});
  cg_ziter_write(file, base, zone, "Steps");
  cg_goto(file, base, "Zone_t", zone, "ZoneIterativeData_t", 1, "end");
  cg_array_write("FlowSolutionPointers", Character, 2, (cgsize_t[]){32, 2}, (char[2][32]){"early", "late"});
  cg_close(file);
}

// A zone of mixed elements, and one with a polyhedron whose coordinates are a link to those of the first.
static void solids(const char *name, int store) {
  int solution;
  start(name, store);
  cg_zone_write(file, base, "mixed", (cgsize_t[]){12, 2, 0}, Unstructured, &zone);
  coordinates(X, Y, Z);
  cg_section_write(file, base, zone, "inlet", QUAD_4, 3, 3, 0, (cgsize_t[]){1, 7, 10, 4}, &node);
  cgsize_t mixed[] = {HEXA_8, 1, 2, 5, 4, 7, 8, 11, 10, PENTA_6, 2, 3, 5, 8, 9, 11};
  cg_poly_section_write(file, base, zone, "fluid", MIXED, 1, 2, 0, mixed, (cgsize_t[]){0, 9, 16}, &node);
  cg_sol_write(file, base, zone, "flow", CellCenter, &solution);
  cg_field_write(file, base, zone, solution, RealSingle, "VelocityX", (float[]){1, 4}, &node);
  cg_field_write(file, base, zone, solution, RealSingle, "VelocityY", (float[]){2, 5}, &node);
  cg_field_write(file, base, zone, solution, RealSingle, "VelocityZ", (float[]){3, 6}, &node);
  cg_zone_write(file, base, "poly", (cgsize_t[]){12, 1, 0}, Unstructured, &zone);
  cgsize_t faces[] = {1, 2, 4, 1, 2, 7, 2, 4, 7, 4, 1, 7};
  cg_poly_section_write(file, base, zone, "faces", NGON_n, 1, 4, 0, faces, (cgsize_t[]){0, 3, 6, 9, 12}, &node);
  cg_poly_section_write(file, base, zone, "cells", NFACE_n, 5, 5, 0, (cgsize_t[]){-1, 2, 3, 4}, (cgsize_t[]){0, 4}, &node);
  boundary("slope", PointList, FaceCenter, 1, (cgsize_t[]){3});
  cg_sol_write(file, base, zone, "flow", CellCenter, &solution);
  for (char name[] = "VelocityX"; name[8] <= 'Z'; name[8]++) {
    cg_field_write(file, base, zone, solution, RealSingle, name, (float[]){7}, &node);
  }
  cg_goto(file, base, "Zone_t", zone, "end");
  cg_link_write("GridCoordinates", "", "/Base/mixed/GridCoordinates");
  cg_goto(file, base, "end");
  cg_descriptor_write("Note", "two zones");
  cg_close(file);
}

int main(void) {
  box("box.cgns", CG_FILE_ADF);
  solids("solids.adf", CG_FILE_ADF);
  solids("solids.cgns", CG_FILE_HDF5);
}
