import { effect } from "@preact/signals";
import { options, render } from "preact";
import { listenForDrops } from "./input/drop";
import { listenToKeys } from "./input/keyboard";
import { keepLabPainted } from "./state/lab";
import { keepPainting } from "./state/painting";
import { keepPlanning } from "./state/planning";
import { keepPlaying } from "./state/playback";
import { keepRacing } from "./state/race";
import { arriving } from "./state/store";
import { followTheme } from "./state/theme";
import { keepWork } from "./state/work";
import { App } from "./ui/App";

followTheme();
keepWork();
keepPainting();
keepLabPainted();
keepPlanning();
keepRacing();
keepPlaying();
listenToKeys();
listenForDrops();

document.querySelector("#splash")?.remove();
render(<App />, document.body);

// The controls wait for an opened scene's path as the picture does, and leave the planner the cores.
options.debounceRendering = function renderOnArrival(renderChanges) {
  // Not at once: the change that asks for this render may be about to ask for the plan.
  queueMicrotask(() => {
    if (!arriving.peek()) return renderChanges();
    const stop = effect(() => {
      if (arriving.value) return;
      stop();
      renderOnArrival(renderChanges);
    });
  });
};
