/** Light or dark: as the system has it, until the user says otherwise. */

import { effect } from "@preact/signals";
import { palette } from "#wasm";
import { recall, remember } from "./storage";
import { dark } from "./store";

const system = matchMedia("(prefers-color-scheme: dark)");

export function followTheme(): void {
  const follow = () => {
    const chosen = recall("theme");
    dark.value = chosen ? chosen === "dark" : system.matches;
  };
  follow();
  system.addEventListener("change", follow);
  effect(() => {
    const { style } = document.documentElement;
    document.documentElement.className = dark.value ? "dark" : "light";
    for (const [name, colour] of palette(dark.value)) style.setProperty(`--ink-${name}`, colour);
  });
}

export function toggleTheme(): void {
  dark.value = !dark.value;
  const chosen = dark.value ? "dark" : "light";
  remember("theme", dark.value === system.matches ? "" : chosen);
}
