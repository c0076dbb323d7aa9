declare module 'linux' {
  /** The body of a kernel thread: a plain function. What it returns, `kthread_stop` returns. */
  export type ThreadFunction<Data> = (data: Data) => number | void;

  /** Makes a thread that waits for `wake_up_process`. Its name is a format. Returns the task, or an `ERR_PTR`. */
  export function kthread_create<Data>(
    body: ThreadFunction<Data>,
    data: Data,
    name: Text,
    ...values: unknown[]
  ): Pointer;
  /** Chooses the CPU of a thread that has not started. Otherwise it gets the least busy one. */
  export function kthread_bind(task: PointerArgument, cpu: Integer): void;
  /** Starts a new thread. Returns 1, or 0 if it had started already. */
  export function wake_up_process(task: PointerArgument): number;
  /** Makes a thread and starts it. */
  export function kthread_run<Data>(body: ThreadFunction<Data>, data: Data, name: Text, ...values: unknown[]): Pointer;
  /** Makes a thread on a CPU and starts it. A `%u` in the name becomes the CPU's number. */
  export function kthread_run_on_cpu<Data>(body: ThreadFunction<Data>, data: Data, cpu: Integer, name: Text): Pointer;
  /** Asks a thread to stop and waits until it has. Returns its result, or `-EINTR` if it never ran. */
  export function kthread_stop(task: PointerArgument): number;
  /** Whether `kthread_stop` is waiting for the calling thread. */
  export function kthread_should_stop(): boolean;

  /** Makes a completion in the module's own data, and returns its address. */
  export function DECLARE_COMPLETION(): Pointer;
  /** Makes the completion at an address not done. */
  export function init_completion(completion: PointerArgument): void;
  /** Lets one `wait_for_completion` return. */
  export function complete(completion: PointerArgument): void;
  /** Lets every `wait_for_completion` return, from now on. */
  export function complete_all(completion: PointerArgument): void;
  /** Sleeps until `complete` has been called. */
  export function wait_for_completion(completion: PointerArgument): void;

  /** Lets other threads run, on this CPU too. */
  export function schedule(): void;
  /** `schedule`, as a long loop should call it. Returns 0. */
  export function cond_resched(): number;
  /** Lets other CPUs run while this one spins. */
  export function cpu_relax(): void;
  /** Sleeps while simulated time passes: threads run, grace periods end and SLAB reaps its caches. */
  export function msleep(milliseconds: Integer): void;
  /** Sleeps for `min` microseconds. */
  export function usleep_range(min: Integer, max: Integer): void;
  /** `msleep` in seconds. */
  export function ssleep(seconds: Integer): void;
  /** Spins while simulated time passes. It is allowed where sleeping is not. */
  export function udelay(microseconds: Integer): void;
  /** `udelay` in milliseconds. */
  export function mdelay(milliseconds: Integer): void;
  /** Simulated nanoseconds since boot. */
  export function ktime_get_ns(): bigint;
  /** Jiffies in a second: 250. */
  export const HZ: number;
  /** Jiffies since boot. It stands for C's `jiffies`. */
  export function get_jiffies_64(): bigint;
  /** Converts, rounding up. */
  export function msecs_to_jiffies(milliseconds: Integer): number;
  /** Converts. */
  export function jiffies_to_msecs(jiffies: Integer): number;
  /** `msleep` in jiffies. Returns 0. */
  export function schedule_timeout_uninterruptible(jiffies: Integer): number;
  /** The same: the lab has no signals. */
  export function schedule_timeout_interruptible(jiffies: Integer): number;
}
