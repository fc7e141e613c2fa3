import { signal } from "@preact/signals";

/** `slow` once it is worth showing. */
type Waiting = "no" | "yes" | "slow";

/** A shorter wait is not shown, so that nothing flickers. */
const SLOW_MS = 250;

/** Whether something is being waited for. It is read as a signal is. */
export class Wait {
  private readonly state;
  private timer: number | undefined;

  constructor(initial: Waiting) {
    this.state = signal(initial);
  }

  get value(): Waiting {
    return this.state.value;
  }

  /** A wait that is already under way keeps its age. */
  begin(): void {
    if (this.state.peek() !== "no") return;
    this.timer = window.setTimeout(() => (this.state.value = "slow"), SLOW_MS);
    this.state.value = "yes";
  }

  end(): void {
    window.clearTimeout(this.timer);
    this.state.value = "no";
  }
}
