import type { VNode } from "preact";
import { inLab } from "../state/store";
import { Header } from "./Header";
import { later } from "./later";
import { Panel } from "./Panel";
import { Playback } from "./Playback";
import { Workspace } from "./Workspace";

const LabDock = later(async () => (await import("./LabDock")).LabDock);

export function App(): VNode {
  return (
    <>
      <Header />
      <main>
        <Workspace />
        {inLab.value ? <LabDock /> : <Playback />}
        <Panel />
      </main>
    </>
  );
}
