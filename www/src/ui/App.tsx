import type { VNode } from "preact";
import { tab } from "../state/store";
import { Header } from "./Header";
import { LabDock } from "./LabDock";
import { Panel } from "./Panel";
import { Playback } from "./Playback";
import { Workspace } from "./Workspace";

export function App(): VNode {
  return (
    <>
      <Header />
      <main>
        <Workspace />
        {tab.value === "lab" ? <LabDock /> : <Playback />}
        <Panel />
      </main>
    </>
  );
}
