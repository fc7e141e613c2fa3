/** The browser's local storage, which may be full or forbidden. */

type Key = "theme" | "work" | "unreadable-work";

export function recall(key: Key): string | undefined {
  try {
    return localStorage.getItem(`lattice-planner.${key}`) ?? undefined;
  } catch {
    return undefined;
  }
}

/** Returns whether it was stored. */
export function remember(key: Key, value: string): boolean {
  try {
    localStorage.setItem(`lattice-planner.${key}`, value);
    return true;
  } catch {
    return false;
  }
}
