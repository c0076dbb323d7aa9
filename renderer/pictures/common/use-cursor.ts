import { type ComputedRef, computed, ref } from 'vue';
import { type Box, centreOf } from './shapes';

export interface Cursor {
  index: ComputedRef<number>;
  /** For `v-on`, on the item that has the boxes. */
  listeners: Record<'pointermove' | 'pointerdown', (event: MouseEvent) => void> & {
    keydown(event: KeyboardEvent): void;
  };
}

/** Lets one item stand for hundreds of small boxes, of which the pointer or the arrow keys pick one. */
export function useCursor(boxes: () => readonly Box[]): Cursor {
  const wanted = ref(0);
  const index = computed(() => Math.min(wanted.value, boxes().length - 1));

  function moveNear(x: number, y: number, isAllowed: (box: Box) => boolean = () => true): boolean {
    const distanceTo = (box: Box): number =>
      Math.max(0, box.x - x, x - box.x - box.width) + Math.max(0, box.y - y, y - box.y - box.height);
    const distances = boxes().map((box) => (isAllowed(box) ? distanceTo(box) : Infinity));
    const least = Math.min(...distances);
    if (least < Infinity) wanted.value = distances.indexOf(least);
    return least < Infinity;
  }

  function moveBy(count: number): boolean {
    const exists = boxes()[index.value + count] !== undefined;
    if (exists) wanted.value = index.value + count;
    return exists;
  }

  function point(event: MouseEvent): void {
    const matrix = (event.currentTarget as SVGGraphicsElement).getScreenCTM();
    const { x, y } = new DOMPoint(event.clientX, event.clientY).matrixTransform(matrix?.inverse());
    moveNear(x, y);
  }

  /** Past the last box the key is left to the picture, which moves on to the next item. */
  function keydown(event: KeyboardEvent): void {
    const here = boxes()[index.value];
    const { x, y } = centreOf(here);
    const move = {
      ArrowLeft: () => moveBy(-1),
      ArrowRight: () => moveBy(1),
      ArrowUp: () => moveNear(x, y, (box) => box.y < here.y),
      ArrowDown: () => moveNear(x, y, (box) => box.y > here.y),
    }[event.key];
    if (move?.()) event.preventDefault();
  }

  return { index, listeners: { pointermove: point, pointerdown: point, keydown } };
}
