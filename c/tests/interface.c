// Each function of the interface, with good input and with bad.

#include <lattice_planner.h>
#include <math.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define CHECK(claim)                                                                            \
  do {                                                                                          \
    if (!(claim)) {                                                                             \
      fprintf(stderr, "line %d: %s\nlast error: %s\n", __LINE__, #claim, lattice_last_error()); \
      exit(1);                                                                                  \
    }                                                                                           \
  } while (0)
#define SAYS(text) (strstr(lattice_last_error(), text) != NULL)
#define REFUSED(call, text) CHECK((call) == LATTICE_STATUS_BAD_INPUT && SAYS(text))

static const char *const ROBOT =
    "footprint: '[[0.3, 0.16], [0.3, -0.16], [-0.1, -0.16], [-0.1, 0.16]]'\n"
    "minimum_turning_radius: 0.4";
static const double BOUNDS[] = {0, 0, 8, 4};
static const LatticePose START = {1, 1, 0}, GOAL = {7, 1, 0};
static LatticePlanner *planner;

static LatticeScene *room(void) { return lattice_scene_new(ROBOT, BOUNDS, START, GOAL); }

// Plans, and frees the scene. Gives the highest y that the path reaches.
static double highest(LatticeScene *scene) {
  const LatticePath *path;
  CHECK(lattice_plan(planner, scene, NULL, &path) == LATTICE_STATUS_OK);
  const LatticeState *last = &path->rows[path->row_count - 1];
  CHECK(fabs(last->x - GOAL.x) < 1e-6 && last->speed == 0 && fabs(last->s - path->length) < 1e-9);
  CHECK(path->cost >= path->length - 1e-9 && path->planning_ms > 0);
  double most = 0;
  for (size_t row = 0; row < path->row_count; ++row) most = fmax(most, path->rows[row].y);
  lattice_path_free(path);
  lattice_scene_free(scene);
  return most;
}

static void obstacles_are_driven_round(void) {
  const double block[] = {3.5, 0, 4.5, 0, 4.5, 2, 3.5, 2};
  CHECK(highest(room()) < 1.01);
  LatticeScene *scene = room();
  CHECK(lattice_scene_add_polygon(scene, block, 4) == LATTICE_STATUS_OK);
  CHECK(highest(scene) > 2.16);

  int8_t cells[4][8] = {{0}};
  cells[0][4] = 100;
  cells[1][4] = -1;
  LatticeGrid grid = {&cells[0][0], 8, 4, 1.0, {0, 0, 0}, false};
  CHECK(highest(lattice_scene_from_grid(ROBOT, &grid, START, GOAL)) > 2.16);
  grid.allow_unknown = true;
  CHECK(highest(lattice_scene_from_grid(ROBOT, &grid, START, GOAL)) < 2);
}

static void a_row_is_a_start(void) {
  LatticeScene *scene = room();
  const LatticePath *first, *second;
  CHECK(lattice_plan(planner, scene, NULL, &first) == LATTICE_STATUS_OK);
  const LatticeState *row = &first->rows[first->row_count / 4];
  CHECK(lattice_scene_set_start(scene, row) == LATTICE_STATUS_OK);
  CHECK(lattice_scene_set_goal(scene, (LatticePose){7, 3, 0}, 0.05, 0.05) == LATTICE_STATUS_OK);
  CHECK(lattice_plan(planner, scene, NULL, &second) == LATTICE_STATUS_OK);
  CHECK(row->speed > 0 && fabs(second->rows[0].speed - row->speed) < 1e-6);
  CHECK(fabs(second->rows[second->row_count - 1].y - 3) < 0.051);
  lattice_path_free(first);
  lattice_path_free(second);
  lattice_scene_free(scene);
}

static bool count_and_cancel(void *calls) { return ++*(int *)calls > 0; }

static void no_path_has_its_status(void) {
  LatticeScene *scene = room();
  const LatticePath *path;
  int calls = 0;
  LatticeOptions options = lattice_options_default();
  options.cancel = count_and_cancel;
  options.context = &calls;
  CHECK(lattice_plan(planner, scene, &options, &path) == LATTICE_STATUS_TIME_LIMIT);
  CHECK(path == NULL && calls == 1);
  CHECK(lattice_scene_add_polyline(scene, (double[]){6, 0, 6, 4}, 2) == LATTICE_STATUS_OK);
  CHECK(lattice_plan(planner, scene, NULL, &path) == LATTICE_STATUS_NO_PATH);
  CHECK(path == NULL && SAYS("the goal is shut in"));
  lattice_scene_free(scene);
}

static void bad_input_is_refused_by_name(void) {
  LatticeScene *scene = room();
  const LatticePath *path;
  CHECK(!lattice_scene_parse(NULL) && SAYS("json: it is null"));
  CHECK(!lattice_scene_parse("{\"boundz\": 1}") && SAYS("did you mean `bounds`"));
  CHECK(!lattice_scene_new("robot_radius: 0.2", BOUNDS, START, GOAL) && SAYS("turning radius"));
  CHECK(!lattice_scene_new(ROBOT, NULL, START, GOAL) && SAYS("bounds"));
  CHECK(!lattice_scene_new(ROBOT, BOUNDS, (LatticePose){NAN, 0, 0}, GOAL) && SAYS("start.x"));
  LatticeGrid huge = {(int8_t[]){0}, UINT32_MAX, UINT32_MAX, 1.0, {0, 0, 0}, false};
  CHECK(!lattice_scene_from_grid(ROBOT, &huge, START, GOAL) && SAYS("over the limit"));
  CHECK(!lattice_scene_from_grid(ROBOT, NULL, START, GOAL) && SAYS("grid"));
  CHECK(!lattice_planner_new(NULL) && SAYS("scene"));
  REFUSED(lattice_scene_add_polygon(NULL, BOUNDS, 2), "scene");
  REFUSED(lattice_scene_add_polygon(scene, NULL, 3), "xy");
  REFUSED(lattice_scene_add_polygon(scene, BOUNDS, (size_t)-1), "over the limit");
  REFUSED(lattice_scene_set_start(scene, &(LatticeState){0}), "direction");
  REFUSED(lattice_plan(NULL, scene, NULL, &path), "planner");
  REFUSED(lattice_plan(planner, scene, NULL, NULL), "path");
  LatticeOptions options = lattice_options_default();
  options.step = 0;
  REFUSED(lattice_plan(planner, scene, &options, &path), "step");
  options.time_limit = NAN;
  REFUSED(lattice_plan(planner, scene, &options, &path), "time_limit");
  lattice_scene_add_polyline(scene, (double[]){7, 0, 7, 2}, 2);
  REFUSED(lattice_plan(planner, scene, NULL, &path), "goal");
  lattice_scene_add_polygon(scene, BOUNDS, 2);
  REFUSED(lattice_plan(planner, scene, NULL, &path), "obstacles[1].polygon");
  lattice_scene_free(scene);
  lattice_scene_free(NULL);
  lattice_planner_free(NULL);
  lattice_path_free(NULL);
}

static void *in_a_thread(void *unused) {
  CHECK(*lattice_last_error() == '\0');
  obstacles_are_driven_round();
  bad_input_is_refused_by_name();
  return unused;
}

int main(void) {
  LatticeScene *scene = room();
  planner = lattice_planner_new(scene);
  lattice_scene_free(scene);
  a_row_is_a_start();
  no_path_has_its_status();
  pthread_t threads[2];
  for (int at = 0; at < 2; ++at) CHECK(!pthread_create(&threads[at], NULL, in_a_thread, NULL));
  for (int at = 0; at < 2; ++at) CHECK(!pthread_join(threads[at], NULL));
  lattice_planner_free(planner);
}
