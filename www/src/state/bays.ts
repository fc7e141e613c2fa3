import { messageOf } from "../format";
import { stage } from "../stage";
import { planner } from "../workers/planner";
import { callWithSet } from "./answers";
import { amendScene } from "./editing";
import { forkTime, request } from "./planning";
import * as store from "./store";
import { scene, underWay } from "./store";

/** Moves the goal into the free bay that is cheapest to drive to. */
export async function parkAnywhere(): Promise<void> {
  const [revision, at] = [store.revision.peek(), underWay.peek() ? forkTime() : undefined];
  try {
    const bays = stage.sceneWithFreeBays(at !== undefined);
    if (bays === undefined) throw new Error("No bay is free. Move or delete a parked car.");
    const job = { ...request.peek(), scene: bays, trace: false };
    const reply = await callWithSet(planner, job.set, async (worker) =>
      worker.cheapestGoal(job, at),
    );
    if (revision !== store.revision.peek()) return;
    if (reply.fault?.end === "start") throw new Error(reply.fault.message);
    if (reply.fault || !reply.value)
      throw new Error("No way into a free bay was found. Make room.");
    amendScene({ goal: { ...scene.peek().goal, ...reply.value }, other_goals: [] });
  } catch (error) {
    store.refusal.value = messageOf(error);
  }
}
