// A motion planner for cars and car-like robots. Units are metres, radians and seconds.
// Every pointer is null or valid, and every text ends in a zero. A null is refused, never followed.

#ifndef LATTICE_PLANNER_H
#define LATTICE_PLANNER_H

// Generated from src/bindings/c by `scripts/test-c.sh --write-header`. Do not edit.

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

// How a call ended. After any but `LATTICE_STATUS_OK`, `lattice_last_error` says why.
typedef enum LatticeStatus {
  // The call succeeded.
  LATTICE_STATUS_OK = 0,
  // The ends are cut off from each other, or the search is exhausted.
  LATTICE_STATUS_NO_PATH = 1,
  // No path was found in the time given, or before it was cancelled.
  LATTICE_STATUS_TIME_LIMIT = 2,
  // An argument is null, malformed or out of range, or an end is blocked.
  LATTICE_STATUS_BAD_INPUT = 3,
  // A fault in this library. Free what the call was given, and report it.
  LATTICE_STATUS_INTERNAL_ERROR = 4,
} LatticeStatus;

// A control set made ready for one vehicle. Keep it; threads may share it.
typedef struct LatticePlanner LatticePlanner;

// One planning problem. Threads may share it while none changes it.
typedef struct LatticeScene LatticeScene;

// The vehicle at one point of a path.
typedef struct LatticeState {
  // Metres driven so far, in either gear. Two rows with the same `s` are a stop.
  double s;
  // The x of the rear axle's centre.
  double x;
  // The y of the rear axle's centre.
  double y;
  // Where the nose points.
  double heading;
  // The curvature, which is positive with the wheels turned left.
  double curvature;
  // The change of curvature per metre driven.
  double curvature_rate;
  // Seconds since the start.
  double t;
  // The speed, which is never negative.
  double speed;
  // The change of speed per second.
  double accel;
  // The gear: 1 forward, -1 in reverse.
  int32_t direction;
} LatticeState;

// A path from a scene's start to its goal. Only `lattice_plan` makes one.
typedef struct LatticePath {
  // The path's rows, from the start.
  const struct LatticeState *rows;
  // The number of rows, which is at least 1.
  size_t row_count;
  // Metres driven, in either gear.
  double length;
  // The cost: forward metres plus the penalties.
  double cost;
  // How often the gear changes.
  size_t cusps;
  // How often the vehicle stands still on the way.
  size_t stops;
  // The milliseconds that planning took.
  double planning_ms;
} LatticePath;

// Settings for one plan. Start from `lattice_options_default`.
typedef struct LatticeOptions {
  // The most metres between two rows of the path.
  double step;
  // Seconds after which to give up looking for a first path.
  double time_limit;
  // Seconds for which to go on lowering the cost once there is a path.
  double improve;
  // The cost of a metre in reverse, in forward metres.
  double reverse_penalty;
  // The cost of a stop, in forward metres. Below 0, it is 0.4 turning radii.
  double stop_penalty;
  // Whether to forbid reversing.
  bool forward_only;
  // Whether to accept the goal's footprint with the nose at its other end too.
  bool either_way;
  // Null, or a function that the planning thread calls with `context` about every millisecond.
  // Once it is true, planning ends with the best path so far. It must not throw.
  bool (*cancel)(void *context);
  // The argument for `cancel`, which nothing else reads.
  void *context;
} LatticeOptions;

// A place of the rear axle's centre, and where the nose points.
typedef struct LatticePose {
  // The x coordinate, in metres.
  double x;
  // The y coordinate, in metres.
  double y;
  // The heading, in radians counter-clockwise from +x.
  double heading;
} LatticePose;

// A map as in ROS's `nav_msgs/OccupancyGrid`.
typedef struct LatticeGrid {
  // `height` rows of `width` cells, the row of the lowest y first: 0 free, 100 occupied, -1
  // unknown, and in between a higher cost.
  const int8_t *cells;
  // The number of cells in a row.
  uint32_t width;
  // The number of rows.
  uint32_t height;
  // A cell's side, in metres.
  double resolution;
  // The outer corner of the first cell.
  struct LatticePose origin;
  // Whether unknown cells may be driven on.
  bool allow_unknown;
} LatticeGrid;

#ifdef __cplusplus
extern "C" {
#endif // __cplusplus

// Why this thread's last failed call failed, in UTF-8; empty if none has. The text is the
// library's, and lasts until this thread's next failure.
const char *lattice_last_error(void);

// Frees a path and its rows. Null does no harm.
void lattice_path_free(const struct LatticePath *path);

// The command line's defaults, with rows 0.05 m apart.
struct LatticeOptions lattice_options_default(void);

// A planner for this scene and all others of its vehicle and its kind, lot or road; or null.
struct LatticePlanner *lattice_planner_new(const struct LatticeScene *scene);

// Plans. `options` may be null. With `LATTICE_STATUS_OK`, `*path` is a path for the caller to
// free, and otherwise null.
enum LatticeStatus lattice_plan(const struct LatticePlanner *planner,
                                const struct LatticeScene *scene,
                                const struct LatticeOptions *options,
                                const struct LatticePath **path);

// Frees a planner. Null does no harm.
void lattice_planner_free(struct LatticePlanner *planner);

// A scene from the text of a scene file, or null.
struct LatticeScene *lattice_scene_parse(const char *json);

// A scene with no obstacles, or null.
//
// `vehicle` is the text of a scene's `vehicle` object, of Nav2's parameters or of Autoware's
// `vehicle_info`. `bounds` points at `x_min`, `y_min`, `x_max` and `y_max`.
struct LatticeScene *lattice_scene_new(const char *vehicle,
                                       const double *bounds,
                                       struct LatticePose start,
                                       struct LatticePose goal);

// A scene with the bounds, obstacles and costs of a grid, or null. `vehicle` is as for
// `lattice_scene_new`.
struct LatticeScene *lattice_scene_from_grid(const char *vehicle,
                                             const struct LatticeGrid *grid,
                                             struct LatticePose start,
                                             struct LatticePose goal);

// Adds a solid obstacle. `xy` points at x and y of each of its corners, which are copied.
// Like all changes to a scene, it is checked by `lattice_plan`.
enum LatticeStatus lattice_scene_add_polygon(struct LatticeScene *scene,
                                             const double *xy,
                                             size_t corner_count);

// Adds a wall with no thickness. The arguments are as for `lattice_scene_add_polygon`.
enum LatticeStatus lattice_scene_add_polyline(struct LatticeScene *scene,
                                              const double *xy,
                                              size_t corner_count);

// Starts from a state, such as a row of a path, so that the next path goes on from it with no
// jump. Its `s` and `t` are not read.
enum LatticeStatus lattice_scene_set_start(struct LatticeScene *scene,
                                           const struct LatticeState *state);

// Sets a goal that may be missed by up to so many metres and radians. 0 is exact.
enum LatticeStatus lattice_scene_set_goal(struct LatticeScene *scene,
                                          struct LatticePose goal,
                                          double position_tolerance,
                                          double heading_tolerance);

// Frees a scene. Null does no harm.
void lattice_scene_free(struct LatticeScene *scene);

#ifdef __cplusplus
}  // extern "C"
#endif  // __cplusplus

#endif  /* LATTICE_PLANNER_H */
