import { type Remote, wrap } from "comlink";
import type { Api } from "./worker";

interface Running {
  worker: Worker;
  remote: Remote<Api>;
  ready: Promise<void>;
  /** Its calls that are under way, each by what makes it fail. */
  calls: Set<(error: unknown) => void>;
  /** The control sets that it has been given. */
  sets: Map<string, Uint8Array>;
}

/** A worker that starts when it is first needed, and afresh after a crash. */
export class Thread {
  private running: Running | undefined;

  constructor(private readonly module: () => Promise<WebAssembly.Module>) {}

  async call<T>(action: (remote: Remote<Api>) => Promise<T>): Promise<T> {
    const running = this.start();
    try {
      await running.ready;
      return await new Promise<T>((resolve, reject) => {
        running.calls.add(reject);
        action(running.remote)
          .then(resolve, reject)
          .finally(() => running.calls.delete(reject));
      });
    } catch (error) {
      const refusal = error instanceof Error && error.name === "InputError";
      // After anything but a refusal, its memory cannot be trusted.
      if (!refusal && this.running === running) {
        this.stop();
        for (const fail of running.calls) fail(error);
      }
      throw error;
    }
  }

  async provideSet(name: string, bytes: Uint8Array): Promise<void> {
    const { sets } = this.start();
    if (sets.get(name) === bytes) return;
    await this.call((remote) => remote.addSet(name, bytes));
    sets.set(name, bytes);
  }

  /** Calls that are under way never return. */
  stop(): void {
    this.running?.worker.terminate();
    this.running = undefined;
  }

  private start(): Running {
    if (!this.running) {
      const worker = new Worker(new URL("./worker.ts", import.meta.url), { type: "module" });
      const remote = wrap<Api>(worker);
      const calls: Running["calls"] = new Set();
      const ready = new Promise<void>((resolve, reject) => {
        const fail = (error: unknown) => {
          if (this.running?.worker === worker) this.stop();
          for (const failOne of [reject, ...calls]) failOne(error);
        };
        worker.onerror = () => fail(new Error("The planner's worker could not be loaded."));
        // Messages keep their order, so the first call need not wait for a reply to this one.
        this.module().then((module) => resolve(void remote.start(module).catch(fail)), fail);
      });
      this.running = { worker, remote, ready, calls, sets: new Map() };
    }
    return this.running;
  }
}
