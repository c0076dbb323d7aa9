import { type Address, WORD_SIZE, toBigInt } from '../../../machine/address';
import type { Kernel } from '../../kernel';
import { INIT_LIST_HEAD, list_add, list_add_tail, list_del, list_empty, list_move } from '../../list';
import { word } from '../arguments';
import { type Api, call, macro, query } from '../entries';
import { container_of } from './structs';

const ONE = 'void (struct list_head *entry)';
const TWO = 'void (struct list_head *entry, struct list_head *head)';

export const LISTS = {
  LIST_HEAD: call('struct list_head *(void)', (k) => {
    const head = k.modules.data.reserve(2 * WORD_SIZE);
    INIT_LIST_HEAD(k.mem, head);
    return head;
  }),
  INIT_LIST_HEAD: call(ONE, (k, head) => INIT_LIST_HEAD(k.mem, head)),
  list_add: call(TWO, (k, entry, head) => list_add(k.mem, entry, head)),
  list_add_tail: call(TWO, (k, entry, head) => list_add_tail(k.mem, entry, head)),
  list_del: call(ONE, (k, entry) => list_del(k.mem, entry)),
  list_del_init: call(ONE, (k, entry) => {
    list_del(k.mem, entry);
    INIT_LIST_HEAD(k.mem, entry);
  }),
  list_move: call(TWO, (k, entry, head) => list_move(k.mem, entry, head)),
  list_move_tail: call(TWO, (k, entry, head) => {
    list_del(k.mem, entry);
    list_add_tail(k.mem, entry, head);
  }),
  list_empty: query('bool (const struct list_head *head)', (k, head) => list_empty(k.mem, head)),

  list_entry: macro(container_of),
  list_first_entry: macro((k, head, type, field) =>
    container_of(k, toBigInt(k.mem.word(word(head, 'head'))), type, field),
  ),
  list_last_entry: macro((k, head, type, field) =>
    container_of(k, toBigInt(k.mem.word(word(head, 'head') + WORD_SIZE)), type, field),
  ),
  list_for_each: macro((k, head) => walk(k, word(head, 'head'), 0, false)),
  list_for_each_safe: macro((k, head) => walk(k, word(head, 'head'), 0, true)),
  list_for_each_entry: macro((k, head, type, field) =>
    walk(k, word(head, 'head'), k.modules.structs.field(type, field).offset, false),
  ),
  list_for_each_entry_safe: macro((k, head, type, field) =>
    walk(k, word(head, 'head'), k.modules.structs.field(type, field).offset, true),
  ),
} satisfies Partial<Api>;

/**
 * Follows the links when C's loop would. It is not a generator, whose prototype every run would share, and a turn that
 * had no step gets one, so that spreading a circular list can be stopped.
 */
function walk(k: Kernel, head: Address, offset: number, readsAhead: boolean): Iterable<bigint> {
  return {
    [Symbol.iterator]: () => {
      const { trace } = k;
      let lastStep = -1;
      let entry = head;
      let ahead: Address | undefined;
      return {
        next: () => {
          if (trace.steps === lastStep) trace.line(trace.frames[trace.depth - 1].line);
          lastStep = trace.steps;
          entry = ahead ?? k.mem.word(entry);
          if (readsAhead) ahead = k.mem.word(entry);
          return { done: entry === head, value: toBigInt(entry - offset) } as IteratorResult<bigint>;
        },
      };
    },
  };
}
