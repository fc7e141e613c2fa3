/** Work that survives a reload, and links that carry it. */

import { batch, effect } from "@preact/signals";
import { checkControlSet, readSettings } from "#wasm";
import { messageOf } from "../format";
import { stage } from "../stage";
import { fromBase64 } from "./base64";
import { CUSTOM } from "./control-sets";
import { edit } from "./editing";
import { pack, unpack } from "./packing";
import { restart } from "./playback";
import { recall, remember } from "./storage";
import { answer, dragging, notes, refusal, revision, settings } from "./store";

const LINK = "#work=";
/** Browsers refuse an address of about two million characters. */
const MAX_LINK_LENGTH = 1e6;
const SAVE_DELAY_MS = 300;

export function keepWork(): void {
  const saved = recall("work");
  // What cannot be read is set aside, since the next save would overwrite it.
  if (saved && !open(saved, "Your saved work", true)) remember("unreadable-work", saved);

  let kept = { revision: revision.peek(), settings: settings.peek() };
  const save = () => {
    if (kept.revision === revision.peek() && kept.settings === settings.peek()) return;
    kept = { revision: revision.peek(), settings: settings.peek() };
    const packed = pack(stage.work(kept.settings));
    if (!(packed && remember("work", packed))) {
      notes.value = ["This browser cannot keep this work over a reload. Save the scene as a file."];
    }
  };
  effect(() => {
    void [revision.value, settings.value];
    const timer = dragging.value ? undefined : setTimeout(save, SAVE_DELAY_MS);
    return () => clearTimeout(timer);
  });
  addEventListener("pagehide", save);

  openLink();
  addEventListener("hashchange", openLink);
}

/** Copies a link to the scene and the settings, or failing that puts it in the address bar. */
export async function share(): Promise<void> {
  const current = settings.peek();
  const custom_set = current.control_set === CUSTOM ? current.custom_set : undefined;
  const packed = pack(stage.work({ ...current, custom_set }));
  if (!packed || packed.length > MAX_LINK_LENGTH) {
    refusal.value = "This is too large for a link. Save the scene and send the file.";
    return;
  }
  const link = new URL(LINK + packed, location.href).href;
  try {
    await navigator.clipboard.writeText(link);
    notes.value = ["Link copied. It holds the scene and the settings."];
  } catch {
    history.replaceState(null, "", link);
    addEventListener("pointerdown", dropLink, { once: true });
    notes.value = ["The link is in the address bar. It holds the scene and the settings."];
  }
}

function openLink(): void {
  if (!location.hash.startsWith(LINK)) return;
  open(location.hash.slice(LINK.length), "The link", false);
  dropLink();
}

/** Left in the address, a link would replace newer work at the next reload. */
function dropLink(): void {
  history.replaceState(null, "", location.pathname + location.search);
}

/** Changes nothing unless all of the work is sound. */
function open(packed: string, source: string, afresh: boolean): boolean {
  try {
    const work = unpack(packed);
    const restored = readSettings(work);
    if (restored.custom_set !== undefined) checkControlSet(fromBase64(restored.custom_set));
    batch(() => {
      answer.value = undefined;
      restart();
      edit(() => stage.openWork(work, afresh));
      settings.value = restored;
    });
    return true;
  } catch (error) {
    refusal.value = `${source} could not be opened: ${messageOf(error)}`;
    return false;
  }
}
