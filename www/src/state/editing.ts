/** Changes to the scene and the settings. */

import { batch } from "@preact/signals";
import type { Layers, PlanOptions, Scene, Settings, Command as StageCommand, Vehicle } from "#wasm";
import { messageOf } from "../format";
import { stage } from "../stage";
import { repaint } from "./painting";
import {
  editor,
  facts,
  hovered,
  refusal,
  revision,
  scene,
  settings,
  time,
  underWay,
} from "./store";

/** Acts on the stage, and brings the store and the picture up to date. */
export function edit(action: () => void): void {
  batch(() => {
    const [before, wasRoad] = [revision.peek(), facts.peek().road];
    stage.setDeparture(underWay.peek() ? Math.ceil(10 * time.peek()) / 10 : 0);
    let refused: string | undefined;
    try {
      action();
    } catch (error) {
      refused = messageOf(error);
    }
    const view = stage.view();
    if (JSON.stringify(view) !== JSON.stringify(editor.peek())) editor.value = view;
    hovered.value = [...stage.hovered()];
    // No set suits both a road and a lot.
    if (facts.peek().road !== wasRoad) {
      const options = { ...settings.peek().options, either_way: false };
      changeSettings({ control_set: undefined, options });
    }
    if (refused || view.revision !== before) refusal.value = refused;
  });
  repaint();
}

type Tagged<C> = C extends string ? { kind: C } : { [K in keyof C]: { kind: K } & C[K] }[keyof C];
/** The stage's commands, each with its name as a field. */
export type Command = Tagged<StageCommand>;

export function run({ kind, ...fields }: Command): void {
  const command = Object.keys(fields).length > 0 ? { [kind]: fields } : kind;
  edit(() => stage.run(command as StageCommand));
}

export function amendScene(change: Partial<Scene>): void {
  edit(() => stage.amend({ ...scene.peek(), ...change }));
}

export function amendVehicle(change: Partial<Vehicle>): void {
  amendScene({ vehicle: { ...scene.peek().vehicle, ...change } });
}

export function changeSettings(change: Partial<Settings>): void {
  batch(() => {
    refusal.value = undefined;
    settings.value = { ...settings.peek(), ...change };
  });
}

export function changeOptions(change: PlanOptions): void {
  changeSettings({ options: { ...settings.peek().options, ...change } });
}

export function changeLayers(change: Layers): void {
  changeSettings({ layers: { ...settings.peek().layers, ...change } });
}
