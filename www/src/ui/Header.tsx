import { ChevronDown, Download, FolderOpen, Link, Moon, Save, Sun } from "lucide-preact";
import type { VNode } from "preact";
import { EXAMPLES, openExample, openFiles } from "../state/opening";
import { savePathCsv, savePathJson, savePng, saveScene, saveSvg } from "../state/saving";
import { dark, hasPath, sceneName } from "../state/store";
import { toggleTheme } from "../state/theme";
import { share } from "../state/work";
import { IconButton } from "./controls/IconButton";
import { Menu } from "./controls/Menu";

export function Header(): VNode {
  return (
    <header>
      <h1>
        <img src="./icon.svg" alt="" width={26} height={26} />
        <span class="wide-only">lattice-planner</span>
      </h1>
      <Menu
        id="examples"
        heading="Examples"
        items={EXAMPLES.map((example) => ({
          label: example.title,
          action: () => openExample(example),
        }))}
      >
        <span class="unseen">Examples. Now open: </span>
        <span id="scene-name">{sceneName.value || "Untitled"}</span>
        <ChevronDown />
      </Menu>
      <OpenButton />
      <button type="button" class="button" onClick={share}>
        <Link />
        <span class="wide-only">Share</span>
      </button>
      <Menu
        id="save"
        heading="Save"
        items={[
          { label: "Scene", detail: "JSON", action: saveScene },
          { label: "Path", detail: "CSV", action: savePathCsv, disabled: !hasPath.value },
          { label: "Path", detail: "JSON", action: savePathJson, disabled: !hasPath.value },
          { label: "Picture", detail: "SVG", action: saveSvg },
          { label: "Picture", detail: "PNG", action: savePng },
        ]}
      >
        <Save />
        <span class="wide-only">Save</span>
      </Menu>
      <IconButton
        icon={dark.value ? Sun : Moon}
        label={dark.value ? "Light theme" : "Dark theme"}
        onClick={toggleTheme}
      />
      <button
        id="download-path"
        type="button"
        class="button primary"
        disabled={!hasPath.value}
        onClick={savePathCsv}
      >
        <Download />
        <span class="wide-only">Download path</span>
      </button>
    </header>
  );
}

function OpenButton(): VNode {
  const open = ({ currentTarget: input }: { currentTarget: HTMLInputElement }) => {
    const files = [...(input.files ?? [])];
    // Otherwise choosing the same file again would go unnoticed.
    input.value = "";
    if (files.length > 0) void openFiles(files);
  };
  return (
    <label
      class="button file"
      title="A scene, a ROS map with its image, a TPCAP case, a CommonRoad scenario, a vehicle, a control set or a spec"
    >
      <FolderOpen />
      <span class="wide-only">Open</span>
      <input id="open" type="file" multiple onChange={open} />
    </label>
  );
}
