import type { InjectionKey, ShallowRef } from 'vue';

/** What the line under a picture says of the item that has the pointer or the focus. */
export interface Caption {
  label: string;
  /** The console command that a click offers. */
  command?: string;
}

export const CAPTION: InjectionKey<ShallowRef<Caption | undefined>> = Symbol('caption');
