import { INT } from '../../../ctypes/types';
import { apiFunction } from '../../../kernel/api/console-api';
import type { Kernel } from '../../../kernel/kernel';
import { toBigInt } from '../../../machine/address';
import type { Command, Completer, Debugger } from '../../command';
import { CommandError } from '../../errors';
import type { Breakpoint, Condition } from '../../execution/breakpoints';
import type { Execution } from '../../execution/execution';
import { type Location, type Resolved, imagesOf, parseLocation, resolve } from '../../execution/locations';
import { sourceLineOf } from '../../execution/stack';
import { variablesOf } from '../../execution/variables';
import { Watch } from '../../execution/watch';
import { spellingHint } from '../../hints/names';
import { wordCompleter } from '../../interpreter/completers';
import { completeExpression } from '../../interpreter/expression-completer';
import { hex } from '../../scalars';
import { Value } from '../../value';
import type { ExecutionContext } from './context';
import { withStandIn } from './stand-ins';
import { threadCpu } from './threads';

export function addressOf(k: Kernel, place: Resolved): bigint {
  const module = place.image && k.modules.find(place.image.name);
  const start = module
    ? module.addresses[module.functions.findIndex(({ name }) => name === place.function)]
    : undefined;
  return toBigInt((start ?? k.symbols.named(place.function)?.address ?? 0) + (place.source?.line ?? 0));
}

export function defaultFile({ selection, kernel }: Execution): string | undefined {
  return (selection.frame.call ?? kernel.trace.moduleFrame())?.fn.source?.file ?? imagesOf(kernel)[0]?.file;
}

/** A location, or the selected frame's if `text` is empty. */
export function locationArgument(text: string, execution: Execution): Location {
  if (text) return withStandIn(parseLocation(text, defaultFile(execution)), execution);
  const { call } = execution.selection.frame;
  if (!call) throw new CommandError('No default breakpoint address now.');
  return sourceLineOf(call) ?? { function: call.fn.name };
}

function functionNames(k: Kernel): string[] {
  return [...k.symbols.functions, ...imagesOf(k).flatMap(({ functions }) => functions)].map(({ name }) => name);
}

export function locationCompleter(execution: Execution): Completer {
  const names = wordCompleter(() => [
    ...functionNames(execution.kernel),
    ...imagesOf(execution.kernel).map(({ file }) => file),
  ]);
  return (args, gdb) => (/\sif\s/.test(args) ? completeExpression : names)(args, gdb);
}

/** Parses a condition. Its names are checked now if the place is known, so that a slip shows at once. */
export function conditionFor(
  text: string,
  location: Location | undefined,
  { execution, target }: ExecutionContext,
): Condition {
  const { gdb, kernel } = execution;
  const names = gdb.namesIn(text);
  const place = location && resolve(kernel, location);
  // A module that is loaded later may bring the variable, unless it is the breakpoint's own.
  const unknown = place && names.find((name) => !place.variables.includes(name) && !target.knows(name));
  if (unknown && (place.image || kernel.modules.loaded.length > 0)) {
    const hint =
      place.variables.length > 0
        ? `in ${place.function} there are: ${[...new Set(place.variables)].join(', ')}`
        : undefined;
    throw new CommandError(`No symbol "${unknown}" in current context.`, hint);
  }
  return { text, names, evaluate: gdb.compile(text) };
}

/** Splits `WHAT [thread N] [if CONDITION]`. */
function clauses(args: string, gdb: Debugger): { what: string; cpu?: number; condition?: string } {
  const [, head, condition] = /^(.*?)(?:(?:^|\s+)if(?:\s+|(?=\()|$)(.*))?$/s.exec(args) ?? [];
  const [, what, thread] = /^(.*?)(?:(?:^|\s+)thread\s+(\S+))?$/s.exec(head) ?? [];
  if (condition === '') throw new CommandError('Argument required (boolean expression).');
  return { what, condition, cpu: thread === undefined ? undefined : threadCpu(thread, gdb) };
}

/** Says why a location means nothing yet. Throws if it never will. */
function explainPending(location: Location, execution: Execution): void {
  const { kernel, gdb } = execution;
  const loaded = location.file !== undefined && imagesOf(kernel, location.file).length > 0;
  if ('line' in location && loaded) throw new CommandError(`No line ${location.line} in file "${location.file}".`);
  if ('function' in location && apiFunction(kernel, location.function)) {
    throw new CommandError(
      `Function "${location.function}" not defined.`,
      `${location.function} has no frame of its own here; break on the line that calls it, or on what it calls`,
    );
  }
  execution.warn(
    'function' in location ? `Function "${location.function}" not defined.` : `No source file named ${location.file}.`,
  );
  const likely = 'function' in location ? spellingHint(location.function, functionNames(kernel)) : undefined;
  gdb.hint(likely ?? 'the breakpoint will work once a module that has it is loaded');
}

function setBreakpoint(args: string, disposition: Breakpoint['disposition'], context: ExecutionContext): void {
  const { execution } = context;
  const { gdb, kernel } = execution;
  const { what, cpu, condition: text } = clauses(args, gdb);
  const location = locationArgument(what, execution);
  const place = resolve(kernel, location);
  const condition = text === undefined ? undefined : conditionFor(text, location, context);
  if (!place) explainPending(location, execution);
  const { number } = execution.breakpoints.add({
    what: what || (place?.function ?? ''),
    location,
    cpu,
    condition,
    disposition,
  });
  gdb.setVariable('bpnum', Value.integer(INT, number));
  const title = `${disposition === 'del' ? 'Temporary breakpoint' : 'Breakpoint'} ${number}`;
  const line = place?.source ? `: file ${place.source.file}, line ${place.source.line}.` : '';
  gdb.write(place ? `${title} at ${hex(addressOf(kernel, place))}${line}\n` : `${title} (${what}) pending.\n`);
}

function watchOn(expression: string, byLocation: boolean, { execution, target }: ExecutionContext): Watch {
  const { gdb, kernel, selection } = execution;
  const { frame } = selection;
  const evaluate = gdb.compile(expression);
  const { address, type } = evaluate();
  const locals = frame.call ? variablesOf(kernel, frame.call).map(({ name }) => name) : [];
  const usesFrame = gdb.namesIn(expression).some((name) => locals.includes(name));
  // Memory that was found through a frame's variables outlives the frame, and is what the user means.
  if (address !== undefined && (byLocation || usesFrame)) {
    return new Watch(() => Value.at(target, type, address), undefined, target, execution);
  }
  if (byLocation) throw new CommandError('Attempt to take address of value not located in memory.');
  const scope = usesFrame && frame.call ? { index: frame.index, function: frame.call.fn.name } : undefined;
  return new Watch(evaluate, scope, target, execution);
}

function setWatchpoint(args: string, context: ExecutionContext): void {
  const { gdb, breakpoints } = context.execution;
  const flag = /^-l(?:ocation)?(?:\s+|$)/.exec(args)?.[0] ?? '';
  const { what, cpu, condition: text } = clauses(args.slice(flag.length), gdb);
  if (!what) throw new CommandError('Argument required (expression to compute).');
  const watch = watchOn(what, flag !== '', context);
  if (watch.isConstant) {
    throw new CommandError(
      `Cannot watch constant value \`${what}'.`,
      `to watch the memory there: watch *(long *)(${what})`,
    );
  }
  const condition = text === undefined ? undefined : conditionFor(text, undefined, context);
  const added = breakpoints.add({ what: flag ? `-location ${what}` : what, watch, cpu, condition });
  gdb.setVariable('bpnum', Value.integer(INT, added.number));
  gdb.write(`Hardware watchpoint ${added.number}: ${added.what}\n`);
}

export function breakCommands(context: ExecutionContext): Command[] {
  const usage = '[LOCATION] [thread N] [if CONDITION]';
  const complete = locationCompleter(context.execution);
  return [
    {
      name: 'break',
      aliases: ['b', 'br', 'bre', 'brea', 'hbreak', 'hb'],
      category: 'breakpoints',
      usage,
      summary: "Stop at a kernel function, or at a module's function or line.",
      details: `LOCATION is FUNCTION, FILE:FUNCTION, FILE:LINE or LINE. Its module need not be loaded yet.
CONDITION may use the function's arguments. Tab lists the kernel's functions.`,
      example: 'break kmem_cache_alloc if s->size > 100',
      complete,
      run: (args) => setBreakpoint(args, 'keep', context),
    },
    {
      name: 'tbreak',
      aliases: ['tb', 'thbreak'],
      category: 'breakpoints',
      usage,
      summary: 'Like break, but the breakpoint is deleted when it is hit.',
      example: 'tbreak kfree',
      complete,
      run: (args) => setBreakpoint(args, 'del', context),
    },
    {
      name: 'watch',
      category: 'breakpoints',
      usage: '[-l] EXPRESSION [thread N] [if CONDITION]',
      summary: 'Stop when the value of an expression changes.',
      details: `With -l, watch the memory that the expression names now.
Follow it with reverse-continue to find what last wrote there.`,
      example: 'watch slab_caches.next',
      complete: completeExpression,
      run: (args) => setWatchpoint(args, context),
    },
  ];
}
