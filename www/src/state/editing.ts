/** Changes to the scene and the settings. */

import { batch } from "@preact/signals";
import type { Command, Layers, PlanOptions, Scene, Settings, Vehicle } from "#wasm";
import { messageOf } from "../format";
import { stage } from "../stage";
import { repaint } from "./painting";
import { editor, hovered, refusal, revision, scene, settings } from "./store";

/** Acts on the stage, and brings the store and the picture up to date. */
export function edit(action: () => void): void {
  batch(() => {
    const before = revision.peek();
    let refused: string | undefined;
    try {
      action();
    } catch (error) {
      refused = messageOf(error);
    }
    const view = stage.view();
    if (JSON.stringify(view) !== JSON.stringify(editor.peek())) editor.value = view;
    hovered.value = [...stage.hovered()];
    if (refused || view.revision !== before) refusal.value = refused;
  });
  repaint();
}

export function run(command: Command): void {
  edit(() => stage.run(command));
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
