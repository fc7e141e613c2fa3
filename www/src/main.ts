import { warmForLots } from "./workers/planner";

// The planner warms up while the rest of the page loads.
void warmForLots();
// The rest waits for WebAssembly as it loads, so this is the one place to report a failure.
import("./start").catch((error: unknown) => {
  const status = document.querySelector<HTMLElement>("#status");
  if (status) {
    status.dataset.state = "error";
    status.textContent = `The planner could not start. It needs WebAssembly with SIMD. (${error})`;
  }
});
