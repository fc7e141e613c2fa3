import { type Remote, wrap } from "comlink";

interface Startable {
  start(module: WebAssembly.Module): void;
}

interface Running<Api> {
  worker: Worker;
  remote: Remote<Api>;
  ready: Promise<void>;
  /** Its calls that are under way, each by what makes it fail. */
  calls: Set<(error: unknown) => void>;
}

/** A worker that starts when it is first needed, and afresh after a crash. */
export class Thread<Api extends Startable> {
  private running: Running<Api> | undefined;

  constructor(
    private readonly spawn: () => Worker,
    private readonly module: () => Promise<WebAssembly.Module>,
  ) {}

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

  /** Calls that are under way never return. */
  stop(): void {
    this.running?.worker.terminate();
    this.running = undefined;
  }

  private start(): Running<Api> {
    if (!this.running) {
      const worker = this.spawn();
      const remote = wrap<Api>(worker);
      const { start } = remote as Remote<Startable>;
      const calls: Running<Api>["calls"] = new Set();
      const ready = new Promise<void>((resolve, reject) => {
        const fail = (error: unknown) => {
          if (this.running?.worker === worker) this.stop();
          for (const failOne of [reject, ...calls]) failOne(error);
        };
        worker.onerror = () => fail(new Error("The planner's worker could not be loaded."));
        // Messages keep their order, so the first call need not wait for a reply to this one.
        this.module().then((module) => resolve(void start(module).catch(fail)), fail);
      });
      this.running = { worker, remote, ready, calls };
    }
    return this.running;
  }
}
