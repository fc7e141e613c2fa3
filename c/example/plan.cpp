// Plans a scene file, and prints the path as CSV.

#include <lattice_planner.h>

#include <cstdio>
#include <fstream>
#include <iostream>
#include <memory>
#include <sstream>

template <auto Free>
struct Deleter {
  template <class Handle>
  void operator()(Handle* handle) const {
    Free(handle);
  }
};

using Scene = std::unique_ptr<LatticeScene, Deleter<lattice_scene_free>>;
using Planner = std::unique_ptr<LatticePlanner, Deleter<lattice_planner_free>>;
using Path = std::unique_ptr<const LatticePath, Deleter<lattice_path_free>>;

static int fail(int exit_status) {
  std::cerr << lattice_last_error() << '\n';
  return exit_status;
}

int main(int argc, char** argv) {
  std::ifstream file(argc == 2 ? argv[1] : "");
  if (!file) {
    std::cerr << "Usage: plan SCENE.json\n";
    return 2;
  }
  std::ostringstream json;
  json << file.rdbuf();

  const Scene scene(lattice_scene_parse(json.str().c_str()));
  if (!scene) return fail(2);
  const Planner planner(lattice_planner_new(scene.get()));
  if (!planner) return fail(2);

  LatticeOptions options = lattice_options_default();
  options.step = 0.02;
  const LatticePath* found = nullptr;
  const LatticeStatus status = lattice_plan(planner.get(), scene.get(), &options, &found);
  const Path path(found);
  if (!path) return fail(status == LATTICE_STATUS_BAD_INPUT ? 2 : 1);

  std::puts("s,x,y,heading,curvature,direction,t,speed");
  for (const LatticeState* row = path->rows; row != path->rows + path->row_count; ++row) {
    std::printf("%.12f,%.12f,%.12f,%.12f,%.12f,%d,%.12f,%.12f\n", row->s, row->x, row->y,
                row->heading, row->curvature, row->direction, row->t, row->speed);
  }
}
