import type { BlockView } from '../../../core/views/protocol';

type Owner = Pick<BlockView, 'kind' | 'shown'>;

const LOOKS = {
  free: { hue: 'hue-grey', letter: '' },
  slab: { hue: 'hue-teal', letter: 's' },
  compound: { hue: 'hue-purple', letter: 'C' },
  pages: { hue: 'hue-amber', letter: 'P' },
  transit: { hue: 'hue-pink', letter: '~' },
  reserved: { hue: 'hue-grey', letter: 'R' },
};

/** Each kind of block has a letter as well as a colour. The slabs of the cache that is shown are solid. */
export function lookOf({ kind, shown }: Owner): { classes: string[]; letter: string } {
  return shown
    ? { classes: ['hue-blue', 'shown'], letter: 'S' }
    : { classes: [LOOKS[kind].hue, kind], letter: LOOKS[kind].letter };
}
