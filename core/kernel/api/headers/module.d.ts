declare module 'linux' {
  /** Names the function that `insmod` runs after the file's top level. A negative error number fails the load. */
  export function module_init(init: () => number | void): void;
  /** Names the function that `rmmod` runs. */
  export function module_exit(exit: () => unknown): void;
  /** States the module's licence. One that is not compatible with the GPL taints the kernel. */
  export function MODULE_LICENSE(license: string): void;
  /** States who wrote the module. */
  export function MODULE_AUTHOR(author: string): void;
  /** States what the module does. */
  export function MODULE_DESCRIPTION(description: string): void;
  /** States the module's version. */
  export function MODULE_VERSION(version: string): void;
}
