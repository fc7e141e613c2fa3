import { render } from "preact";
import { listenForDrops } from "./input/drop";
import { listenToKeys } from "./input/keyboard";
import { keepLabPainted } from "./state/lab";
import { keepPainting } from "./state/painting";
import { keepPlanning } from "./state/planning";
import { keepPlaying } from "./state/playback";
import { keepRacing } from "./state/race";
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
