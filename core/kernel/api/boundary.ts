/** Turns an entry of the API table into the function that a module calls. */
import { BOOL, CHAR, type CType, type FunctionType, type Parameter, bare } from '../../ctypes/types';
import { fromBigInt, toBigInt } from '../../machine/address';
import type { Kernel } from '../kernel';
import type { GuestFunction } from '../modules/image';
import type { Task } from '../modules/kthread';
import { ArgumentError, formatted, int, refuse, size, word } from './arguments';
import type { Entry } from './entries';

type Run = (k: Kernel, ...args: unknown[]) => unknown;

/** How one argument is converted. The two flags let the usual cases skip the call. */
interface Slot {
  readonly takesWords: boolean;
  readonly takesSmallIntegers: boolean;
  readonly convert: (value: unknown) => unknown;
}

/** The `const void *` parameters that may be given a string, as any `const char *` may. */
const BYTE_SOURCES = ['src', 'cs', 'ct'];
const WORD_TYPES = ['u64', 'phys_addr_t'];

export function functionType(k: Kernel, text: string): FunctionType {
  return k.types.prototype(text.replace('(', ' unnamed('));
}

export function bind(k: Kernel, name: string, entry: Entry): unknown {
  if (entry.kind === 'constant') return entry.value(k);
  const run = (entry.kind === 'call' ? entry.run : entry.kind === 'macro' ? entry.expand : entry.start) as Run;
  if (entry.kind === 'macro') return blaming(name, (...values) => run(k, ...values));

  const { parameters, variadic, returns } = functionType(k, entry.type);
  const slots = parameters.slice(0, variadic ? -1 : undefined).map((parameter) => slotFor(k, parameter));
  const returnsWord = isWord(returns);
  const convertAll = (values: unknown[]): unknown[] => {
    const args = slots.map((slot, index) => convert(slot, values[index]));
    return variadic ? [...args, formatted(k, values[slots.length], values.slice(slots.length + 1))] : args;
  };

  if (entry.kind === 'blocking') {
    const start = blaming(name, (...values) => run(k, ...convertAll(values)));
    return k.modules.threads.twin((...values) => start(...values) as Task);
  }
  if (slots.length > 2 || variadic) {
    return blaming(name, (...values) => result(run(k, ...convertAll(values)), returnsWord));
  }
  // Allocating and freeing take one or two arguments, and must not pay for arrays of them.
  const [first, second] = slots as (Slot | undefined)[];
  return (a: unknown, b: unknown): unknown => {
    try {
      return result(run(k, first && convert(first, a), second && convert(second, b)), returnsWord);
    } catch (error) {
      throw blame(name, error);
    }
  };
}

function convert(slot: Slot, value: unknown): unknown {
  if (typeof value === 'bigint') {
    if (slot.takesWords) return fromBigInt(value);
  } else if (typeof value === 'number' && slot.takesSmallIntegers && (value & 0x3fffffff) === value) return value;
  return slot.convert(value);
}

function result(value: unknown, asWord: boolean): unknown {
  return asWord ? toBigInt(value as number) : value;
}

function isWord(type: CType): boolean {
  return type.kind === 'pointer' || (type.kind === 'typedef' && WORD_TYPES.includes(type.name));
}

function slotFor(k: Kernel, { name, type }: Parameter): Slot {
  const what = name ?? 'an argument';
  const it = bare(type);
  const slot = (convert: Slot['convert'], takesWords = false, takesSmallIntegers = true): Slot => ({
    takesWords,
    takesSmallIntegers,
    convert,
  });

  if (it === BOOL) return slot(Boolean, false, false);
  if (it.kind === 'int' && !isWord(type)) {
    if (it.size === 8) return slot((value) => (it.signed ? int(value, what) : size(value, what)));
    return slot((value) => (it.signed ? int(value, what) : int(value, what) >>> 0));
  }
  const target = it.kind === 'pointer' ? it.target : it;
  if (target.kind === 'pointer') return slot((value) => value, false, false);
  if (target.kind === 'function') return slot((value) => functionPointer(k, value, what), true);
  if (target.kind === 'qualified' && (bare(target) === CHAR || BYTE_SOURCES.includes(what))) {
    return slot(
      (value) => (typeof value === 'string' ? k.modules.data.temporaryString(value) : word(value, what)),
      true,
    );
  }
  return slot((value) => word(value, what), true);
}

function functionPointer(k: Kernel, value: unknown, what: string): number {
  if (typeof value === 'function') return k.modules.current.pointerTo(value as GuestFunction);
  return value === null || value === undefined ? 0 : refuse(what, 'a function or null', value);
}

function blaming(name: string, fn: GuestFunction): GuestFunction {
  return (...values) => {
    try {
      return fn(...values);
    } catch (error) {
      throw blame(name, error);
    }
  };
}

/** Puts the name of the innermost function in front of a bad argument's message. */
function blame(name: string, error: unknown): unknown {
  if (error instanceof ArgumentError && !error.isBlamed) {
    error.isBlamed = true;
    error.message = `${name}: ${error.message}`;
  }
  return error;
}
