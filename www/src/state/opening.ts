/** Opening examples, and any file that the command line reads. */

import { batch } from "@preact/signals";
import type { Opened } from "#wasm";
import { messageOf } from "../format";
import { stage } from "../stage";
import { planner } from "../workers/planner";
import { newToolsThread } from "../workers/tools";
import { planWith } from "./control-sets";
import { amendScene, edit } from "./editing";
import { generate } from "./lab";
import { restart } from "./playback";
import { answer, inLab, labForm, notes, opening, playing, refusal, scene, tab } from "./store";

/** The readers have their own, lower limits; this one keeps a stray video out of memory. */
const MAX_FILE_BYTES = 512e6;

const titles = import.meta.glob<string>("../../../scenes/*.json", { import: "name", eager: true });
const texts = import.meta.glob<string>("../../../scenes/*.json", {
  query: "?url",
  import: "default",
  eager: true,
});

export interface Example {
  title: string;
  address: string;
}

/** The paper's scenes come last, in its order. */
const rank = ({ title }: Example): string => title.replace(/.*\(paper (.)\)$/, "~$1");

export const EXAMPLES: Example[] = Object.entries(texts)
  .map(([file, address]) => ({ title: titles[file] ?? file, address }))
  .sort((a, b) => (rank(a) < rank(b) ? -1 : 1));

const reader = newToolsThread();
let latest = 0;

export function openExample({ title, address }: Example): Promise<void> {
  return open(async () => {
    const response = await fetch(address).catch(() => undefined);
    if (!response?.ok) throw new Error(`“${title}” could not be fetched. Check your connection.`);
    const json = await response.text();
    return () => openScene(json);
  });
}

/** If any of the files is bad, none is used. */
export function openFiles(files: File[]): Promise<void> {
  return open(async () => {
    const names = files.map((file) => file.name);
    const contents = await Promise.all(files.map(bytesOf));
    const read: [Opened, Uint8Array][] = [];
    for (const [index, bytes] of contents.entries()) {
      const vehicle = scene.peek().vehicle;
      const reading = readScene(names[index], bytes).then(
        (plain) =>
          plain ??
          reader.call<Opened>((worker) => worker.readFile(index, names, contents, vehicle)),
      );
      read.push([await reading.catch(blame(names[index])), bytes]);
    }
    // A vehicle or a control set that comes with a scene applies to that scene.
    read.sort(([a], [b]) => Number(b.kind === "scene") - Number(a.kind === "scene"));
    return () => {
      for (const [opened, bytes] of read) use(opened, bytes);
    };
  });
}

/** `load` returns what applies its result, which is dropped if something else was opened since. */
async function open(load: () => Promise<() => void>): Promise<void> {
  const turn = ++latest;
  batch(() => {
    opening.begin();
    playing.value = false;
    refusal.value = undefined;
    notes.value = [];
  });
  const apply = await load().catch((error: unknown) => () => {
    refusal.value = messageOf(error);
  });
  if (turn !== latest) return;
  // The plan is asked for first, so that the status never shows the old one as the new.
  batch(apply);
  opening.end();
}

/** The planner reads a sound scene itself, which spares the download of the other readers. */
async function readScene(name: string | undefined, bytes: Uint8Array): Promise<Opened | undefined> {
  if (!name?.toLowerCase().endsWith(".json")) return undefined;
  return planner.call<Opened | undefined>((worker) => worker.readScene(bytes));
}

async function bytesOf(file: File): Promise<Uint8Array> {
  if (file.size > MAX_FILE_BYTES) throw new Error(`${file.name}: the file is too large to open`);
  return new Uint8Array(await file.arrayBuffer().catch(blame(file.name)));
}

function blame(name: string | undefined): (error: unknown) => never {
  return (error) => {
    throw new Error(`${name}: ${messageOf(error)}`);
  };
}

function use(opened: Opened, bytes: Uint8Array): void {
  switch (opened.kind) {
    case "scene":
      openScene(opened.json);
      notes.value = opened.warnings;
      break;
    case "vehicle":
      amendScene({ vehicle: JSON.parse(opened.json) });
      break;
    case "control-set":
      planWith(bytes);
      notes.value = ["Planning with your control set."];
      break;
    case "spec":
      labForm.value = { ...labForm.peek(), spec: opened.toml };
      void generate();
      tab.value = "lab";
      break;
    case "map-image":
      break;
  }
}

function openScene(json: string): void {
  answer.value = undefined;
  restart();
  edit(() => stage.open(json));
  if (inLab.peek()) tab.value = "scene";
}
