import { ref, watch, type Ref } from 'vue';
import { request } from './connection';
import { useNotices } from './notices';

let values = new Map<string, unknown>();

/** Reads all that earlier windows left. No store that keeps anything may be used before this. */
export async function loadStored(): Promise<void> {
  const state = await request('stored.read', null);
  values = new Map(Object.entries(state.values));
  for (const warning of state.warnings) useNotices().show(warning, 'error');
}

/** What earlier windows left under keys that start with `prefix`. */
export function storedUnder(prefix: string): unknown[] {
  return [...values].filter(([key]) => key.startsWith(prefix)).map(([, value]) => value);
}

/** Writes at once, not after a pause, so that a killed app loses nothing. A null value forgets the key. */
export function keep(key: string, value: unknown): void {
  request('stored.write', { key, value }).catch((error: Error) => {
    useNotices().show(`Your work is not being kept for the next start: ${error.message}`, 'error');
  });
}

const kindOf = (value: unknown): string => (Array.isArray(value) ? 'array' : typeof value);

/** A ref whose value outlives the window. A kept value of another kind than `initial` is ignored. */
export function stored<Value>(key: string, initial: Value): Ref<Value> {
  const kept = values.get(key);
  const usable = kept != null && (initial == null || kindOf(kept) === kindOf(initial));
  const value = ref(usable ? kept : initial) as Ref<Value>;
  watch(value, () => keep(key, value.value ?? null), { deep: true });
  return value;
}
