import { defineStore } from 'pinia';
import { ref } from 'vue';
import { request } from '../../stores/connection';
import { useMachine } from '../../stores/machine';
import { useNotices } from '../../stores/notices';

/** Forwards or backwards. */
export type Direction = 1 | -1;

/** Operations a second. */
export const SPEEDS = [0.5, 1, 2, 5, 20];

/** Travels from one operation to the next. It plays on while other tabs are in front, so that they can be watched. */
export const usePlayer = defineStore('player', () => {
  const machine = useMachine();
  const playing = ref<Direction | 0>(0);
  const speed = ref(2);
  let queue: Promise<unknown> = Promise.resolve();
  let showing = 0;

  /** Returns whether there was anywhere to go. */
  async function advance(direction: Direction): Promise<boolean> {
    const { previousStep, nextStep } = await request('view.timeline', { from: 0, to: 0, columns: 1 });
    const { step = 0, lastStep = 0 } = machine.state ?? {};
    const target = direction > 0 ? (nextStep ?? lastStep) : previousStep;
    if (target === undefined || target === step) return false;
    await machine.goto(target);
    return true;
  }

  function pause(): void {
    playing.value = 0;
    showing++;
  }

  /** Quick presses each count: one waits for the one before. */
  function step(direction: Direction): void {
    pause();
    queue = queue.then(() => advance(direction)).catch(useNotices().report);
  }

  function jump(step: number): void {
    pause();
    machine.goto(step).catch(useNotices().report);
  }

  async function play(direction: Direction): Promise<void> {
    const mine = ++showing;
    playing.value = direction;
    try {
      const { step, lastStep, bootedStep = 0 } = machine.state ?? {};
      if (direction > 0 && step === lastStep) await machine.goto(bootedStep);
      while (mine === showing && (await advance(direction))) {
        if (direction < 0 && machine.state?.step === bootedStep) break;
        await new Promise((resolve) => setTimeout(resolve, 1000 / speed.value));
      }
    } catch (error) {
      useNotices().report(error);
    }
    if (mine === showing) pause();
  }

  function toggle(direction: Direction): void {
    if (playing.value === direction) pause();
    else void play(direction);
  }

  return { playing, speed, step, jump, toggle };
});
