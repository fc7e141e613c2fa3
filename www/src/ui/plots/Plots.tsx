import { useComputed } from "@preact/signals";
import type { VNode } from "preact";
import { facts } from "../../state/store";
import { DistancePlot } from "./DistancePlot";
import { PathPlot } from "./PathPlot";

export function Plots(): VNode {
  const traffic = useComputed(() => facts.value.traffic_until !== undefined).value;
  return (
    <>
      {traffic && <DistancePlot />}
      <PathPlot column="curvature" />
      <PathPlot column="rate" />
      <PathPlot column="speed" />
    </>
  );
}
