declare module 'linux' {
  /** 1: operation not permitted. Functions return error numbers negated. */
  export const EPERM: number;
  /** 2: no such file or directory. */
  export const ENOENT: number;
  /** 4: interrupted. */
  export const EINTR: number;
  /** 5: input/output error. */
  export const EIO: number;
  /** 6: no such device or address. */
  export const ENXIO: number;
  /** 7: too long. */
  export const E2BIG: number;
  /** 11: try again. */
  export const EAGAIN: number;
  /** 12: out of memory. */
  export const ENOMEM: number;
  /** 13: permission denied. */
  export const EACCES: number;
  /** 14: bad address. */
  export const EFAULT: number;
  /** 16: busy. */
  export const EBUSY: number;
  /** 17: already exists. */
  export const EEXIST: number;
  /** 19: no such device. */
  export const ENODEV: number;
  /** 20: not a directory. */
  export const ENOTDIR: number;
  /** 21: is a directory. */
  export const EISDIR: number;
  /** 22: invalid argument. */
  export const EINVAL: number;
  /** 28: no space left. */
  export const ENOSPC: number;
  /** 34: out of range. */
  export const ERANGE: number;
  /** 38: not implemented. */
  export const ENOSYS: number;
  /** 75: value too large. */
  export const EOVERFLOW: number;
  /** 95: not supported. */
  export const EOPNOTSUPP: number;
  /** 110: timed out. */
  export const ETIMEDOUT: number;

  /** Makes a pointer that carries a negative error number. */
  export function ERR_PTR(error: Integer): Pointer;
  /** The negative error number that a pointer carries. */
  export function PTR_ERR(pointer: PointerArgument): number;
  /** Whether a pointer carries an error number. NULL does not. */
  export function IS_ERR(pointer: PointerArgument): boolean;
  /** Whether a pointer is NULL or carries an error number. */
  export function IS_ERR_OR_NULL(pointer: PointerArgument): boolean;
}
