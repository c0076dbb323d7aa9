<script setup lang="ts">
import { computed } from 'vue';
import type { BlockView, NodeMap } from '../../../core/views/protocol';
import { useSelection } from '../../stores/selection';
import { clipped, counted } from '../common/format';
import PictureItem from '../common/picture-item.vue';
import { centreOf, cornered, path } from '../common/shapes';
import { lookOf } from './blocks';

/** The whole node as a bar, and under it one window of its pages. A block of several pages is one shape. */
const { map, width } = defineProps<{ map: NodeMap; width: number }>();
const emit = defineEmits<{ show: [pfn: number] }>();

const BAR = { y: 1, height: 16 };
const GRID = { y: 30, row: 16, perRow: 64, gutter: 46 };

const selection = useSelection();
const rows = computed(() => map.window.pages / GRID.perRow);
const pitch = computed(() => (width - GRID.gutter) / GRID.perRow);
const xOf = (pfn: number): number => 1 + ((pfn - map.startPfn) / map.pages) * (width - 2);

const used = computed(() => {
  const part = (width - 2) / map.overview.length;
  // Any use at all should be seen, however large the node.
  return map.overview
    .map((share, at) =>
      share
        ? path`M${1 + at * part} ${BAR.y + BAR.height}v${-Math.max(3, share * BAR.height)}h${part}V${BAR.y + BAR.height}z`
        : '',
    )
    .join('');
});
const lens = computed(() => {
  const [left, right] = [xOf(map.window.pfn), xOf(map.window.pfn + map.window.pages)];
  const under = BAR.y + BAR.height;
  return {
    mark: { x: left - 1, y: BAR.y - 0.5, width: Math.max(3, right - left + 2), height: BAR.height + 1 },
    beam: path`M${left} ${under}H${right}L${width} ${GRID.y - 2}H${GRID.gutter}z`,
  };
});

const blocks = computed(() =>
  map.blocks.map((block) => {
    const from = Math.max(0, block.pfn - map.window.pfn);
    const to = Math.min(map.window.pages, block.pfn + block.pages - map.window.pfn);
    const pieces = [];
    for (let at = from, count = 0; at < to; at += count) {
      const column = at % GRID.perRow;
      const lines = column ? 0 : Math.floor((to - at) / GRID.perRow);
      count = lines ? lines * GRID.perRow : Math.min(to - at, GRID.perRow - column);
      const [x, y] = [GRID.gutter + column * pitch.value, GRID.y + Math.floor(at / GRID.perRow) * GRID.row];
      pieces.push({
        x: x + 0.5,
        y,
        width: Math.min(count, GRID.perRow) * pitch.value - 2,
        height: Math.max(1, lines) * GRID.row - 2,
      });
    }
    const look = lookOf(block);
    const letters = Math.floor(pieces[0].width / 5.6);
    const order = Math.log2(block.pages);
    const name = block.kind === 'free' ? `free, order ${order}` : block.owner;
    const text =
      letters >= name.length || (letters >= 4 && block.kind !== 'free')
        ? clipped(name, letters)
        : block.kind === 'free'
          ? String(order)
          : look.letter;
    return { block, look, text, d: pieces.map((piece) => cornered(piece, 2.5)).join(''), ...centreOf(pieces[0]) };
  }),
);

function labelOf({ kind, owner, pages, address }: BlockView): string {
  return `${kind === 'slab' ? `Slab of ${owner}` : owner}: ${counted(pages, 'page')} at ${address}`;
}

function pick(event: MouseEvent): void {
  const { left, width: across } = (event.currentTarget as Element).getBoundingClientRect();
  emit(
    'show',
    map.startPfn + Math.max(0, Math.min(map.pages - 1, Math.floor(((event.clientX - left) / across) * map.pages))),
  );
}
</script>

<template>
  <svg
    class="picture pages"
    :width
    :height="GRID.y + rows * GRID.row"
    role="group"
    :aria-label="`Pages of node ${map.node}`"
  >
    <path class="beam" :d="lens.beam" />
    <g class="bar" @click="pick">
      <rect class="box" x="1" :y="BAR.y" :width="width - 2" :height="BAR.height" rx="2" />
      <path class="inked hue-teal" :d="used" />
      <g v-for="zone in map.zones" :key="zone.name">
        <path class="wire" :d="path`M${xOf(zone.startPfn)} ${BAR.y}v${BAR.height}`" />
        <text
          v-if="xOf(zone.endPfn) - xOf(zone.startPfn) > 34"
          class="small middle zone"
          :x="xOf((zone.startPfn + zone.endPfn) / 2)"
          :y="BAR.y + BAR.height / 2"
        >
          {{ zone.name }}
        </text>
      </g>
    </g>
    <rect class="lens" v-bind="lens.mark" rx="1" />
    <text
      v-for="row in rows"
      :key="row"
      class="code small faint end"
      :x="GRID.gutter - 5"
      :y="GRID.y + (row - 0.5) * GRID.row - 1"
    >
      {{ (map.window.pfn + (row - 1) * GRID.perRow).toString(16) }}
    </text>
    <PictureItem
      v-for="{ block, look, text, d, x, y } in blocks"
      :key="block.pfn"
      :class="look.classes"
      :label="labelOf(block)"
      :expression="block.expression"
      @choose="block.kind !== 'free' && selection.inspect(block.address)"
    >
      <path class="tinted edge" :d />
      <text class="small middle inked" :x :y>{{ text }}</text>
    </PictureItem>
  </svg>
</template>

<style scoped>
.bar {
  cursor: pointer;
}
.zone {
  paint-order: stroke;
  stroke: var(--bg-raised);
  stroke-width: 3;
}
.beam {
  fill: var(--accent-soft);
}
.lens {
  fill: none;
  stroke: var(--accent);
  stroke-width: 2;
  pointer-events: none;
}
.tinted {
  stroke-opacity: 0.7;
}
.free .tinted {
  fill: var(--bg);
  stroke: var(--border-strong);
  stroke-dasharray: 2 2;
}
.shown .tinted {
  fill: var(--hue);
}
.shown text.inked {
  fill: var(--on-accent);
  font-weight: 650;
}
</style>
