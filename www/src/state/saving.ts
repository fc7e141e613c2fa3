/** Files to take away. */

import type { SetFormat } from "#tools";
import { messageOf } from "../format";
import { stage } from "../stage";
import { planner } from "../workers/planner";
import { labSpec, labThread } from "./lab";
import { refusal, scene } from "./store";

/** Metres between the rows of a saved path. */
const STEP = 0.02;
const SET_FILES: Record<SetFormat, string> = {
  nav2: "control-set.json",
  sbpl: "control-set.mprim",
  svg: "control-set.svg",
};

type Content = string | Uint8Array | Blob;

export const saveScene = () => save(named(".json"), stage.sceneJson());
export const saveSvg = () => save(named(".svg"), stage.svg());
export const savePng = () => save(named(".png"), rasterised(stage.svg()));
export const saveSpec = () => save("control-set.toml", labSpec.peek());

export function savePathCsv(): Promise<void> {
  const csv = planner.call((worker) => worker.pathCsv(STEP));
  return save(named("-path.csv"), csv);
}

export function savePathJson(): Promise<void> {
  const json = planner.call((worker) => worker.pathJson(STEP));
  return save(named("-path.json"), json);
}

export function saveSet(): Promise<void> {
  const bytes = labThread.call((worker) => worker.labBytes());
  return save("control-set.bin", bytes);
}

export function exportSet(format: SetFormat, resolution: number): Promise<void> {
  const { vehicle } = scene.peek();
  const text = labThread.call((worker) => worker.exportLab(format, resolution, vehicle));
  return save(SET_FILES[format], text);
}

function named(ending: string): string {
  const words = (scene.peek().name ?? "").toLowerCase().match(/[\p{L}\p{N}]+/gu);
  return (words?.join("-").slice(0, 60) ?? "scene") + ending;
}

async function save(name: string, content: Content | Promise<Content>): Promise<void> {
  try {
    const link = document.createElement("a");
    link.href = URL.createObjectURL(new Blob([(await content) as BlobPart]));
    link.download = name;
    link.click();
    refusal.value = undefined;
    setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
  } catch (error) {
    refusal.value = messageOf(error);
  }
}

async function rasterised(svg: string): Promise<Blob> {
  const image = new Image();
  image.src = URL.createObjectURL(new Blob([svg], { type: "image/svg+xml" }));
  await image.decode();
  const canvas = new OffscreenCanvas(2 * image.width, 2 * image.height);
  canvas.getContext("2d")?.drawImage(image, 0, 0, canvas.width, canvas.height);
  URL.revokeObjectURL(image.src);
  return canvas.convertToBlob();
}
