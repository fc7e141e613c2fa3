import { signal } from "@preact/signals";
import type { VNode } from "preact";

/** A component whose code is fetched when it is first shown. */
export function later(load: () => Promise<() => VNode>): () => VNode | null {
  const loaded = signal<{ Component: () => VNode } | "failed" | undefined>(undefined);
  let asked = false;
  return function Later() {
    if (!asked) {
      asked = true;
      load().then(
        (Component) => (loaded.value = { Component }),
        () => (loaded.value = "failed"),
      );
    }
    if (loaded.value === "failed") {
      return (
        <p class="section hint" role="alert">
          This part could not be fetched. Check your connection, and reload the page.
        </p>
      );
    }
    return loaded.value ? <loaded.value.Component /> : null;
  };
}
