import { CircleAlert, CircleCheck, LoaderCircle, X } from "lucide-preact";
import type { VNode } from "preact";
import type { InputFault, Outcome } from "#wasm";
import { counted, milliseconds } from "../format";
import * as store from "../state/store";
import { answer, drive, inLab, opening, refusal, report, waiting } from "../state/store";
import { IconButton } from "./controls/IconButton";

type State = "planning" | "found" | "no-path" | "time-limit" | "error";

/** What became of the plan. Its data attributes are for programs, and stay for good. */
export function Status(): VNode {
  const pending = opening.value !== "no" || waiting.value !== "no";
  // During a short wait the words stay those of the last answer, so that they do not flicker.
  const latest = opening.value === "slow" || waiting.value === "slow" ? undefined : answer.value;
  const settled: State = latest?.fault ? "error" : (latest?.outcome.status ?? "planning");
  const shown = refusal.value ? "error" : settled;
  const state = pending && !refusal.value ? "planning" : shown;
  const first = state === "found" ? report.value?.first : undefined;
  const busy = shown === "planning" || (shown === "found" && !report.value?.done);
  const Icon = busy ? LoaderCircle : shown === "found" ? CircleCheck : CircleAlert;
  const dismiss = () => {
    refusal.value = undefined;
  };
  return (
    <div class={`status floating ${shown}`} hidden={inLab.value && !refusal.value}>
      <Icon class={busy ? `spinning ${pending && latest ? "paused" : ""}` : ""} />
      <p
        id="status"
        role="status"
        aria-busy={busy || pending || store.dragging.value}
        data-state={state}
        data-planning-ms={first?.planning_ms}
        data-length={first?.path?.length}
      >
        {refusal.value ?? describe(latest)}
      </p>
      {refusal.value && <IconButton icon={X} label="Dismiss" onClick={dismiss} />}
    </div>
  );
}

function describe(latest: store.Answer | undefined): VNode | string {
  if (!latest) return "Planning…";
  if (latest.fault) return explainFault(latest.fault);
  const { path } = latest.outcome;
  if (!path) return explainFailure(latest.outcome);
  return (
    <>
      <strong>{path.length.toFixed(1)} m</strong> <span>{counted(path.stops, "stop")}</span>{" "}
      <span>
        {drive.value === "replanned" ? "replanned" : "planned"} in{" "}
        {milliseconds(latest.first.planning_ms)}
      </span>
    </>
  );
}

/** What a vehicle under way does about there being no path. */
const reaction = (): string =>
  drive.value === "replanned" ? " The vehicle brakes, and waits for a way." : "";

function explainFault(fault: InputFault): string {
  const { message, end, obstacle, via } = fault;
  if (via !== undefined)
    return `There is no room for the vehicle at waypoint ${via + 1}.${reaction()}`;
  if (!end) return message;
  if (end === "start" && drive.value === "replanned") {
    return "The marked obstacle is in the vehicle's place. Move it, or undo.";
  }
  if (obstacle === undefined) return `The ${end} is out of bounds.${reaction()}`;
  const meets = store.scene.peek().vehicle.margin ? "is within its margin of" : "touches";
  return `The ${end} ${meets} the marked obstacle.${reaction()}`;
}

function explainFailure({ status, cause, enclosed, cannot_stop }: Outcome): string {
  if (cannot_stop) return "No path: it is too late to avoid what is in the vehicle's way.";
  if (status === "time-limit") {
    return `No path was found in time.${reaction() || " Make room, or allow more time."}`;
  }
  const hint =
    reaction() || (store.options.peek().forward_only ? " Reversing is switched off." : "");
  if (enclosed === "start") return `No path: there is no way out from the start.${hint}`;
  if (cause === "via-enclosed") return `No path: there is no way in to a waypoint.${hint}`;
  if (enclosed === "goal") return `No path: there is no way in to the goal.${hint}`;
  if (cause === "rejected") return `No path: the one that was found failed the final check.${hint}`;
  if (cause === "too-fast") return `No path: the vehicle is too fast to follow one.${hint}`;
  if (store.facts.peek().road) {
    const remedy = reaction() && " Move the goal, or plan again from the start.";
    return `No path: the road has no room for the turns and changes of speed that it takes.${remedy}`;
  }
  if (cause === "traffic") return `No path: no way through the traffic was found.${hint}`;
  return `No path: there is no room for the turns that it takes.${hint}`;
}
