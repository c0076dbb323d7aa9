<script setup lang="ts">
import IconButton from '../../controls/icon-button.vue';
import { useMachine } from '../../stores/machine';
import { usePlayer } from './player';

/** `full` adds the buttons that a toolbar with less room does without. */
defineProps<{ full?: boolean }>();

const machine = useMachine();
const player = usePlayer();
</script>

<template>
  <div class="controls" role="group" aria-label="Playing the operations">
    <IconButton
      v-if="full"
      icon="debug-restart"
      label="Go to the end of the boot"
      @click="player.jump(machine.state?.bootedStep ?? 0)"
    />
    <IconButton icon="chevron-left" label="Previous operation" @click="player.step(-1)" />
    <IconButton
      v-if="full"
      class="mirrored"
      :icon="player.playing < 0 ? 'debug-pause' : 'play'"
      :label="player.playing < 0 ? 'Pause' : 'Play backwards'"
      @click="player.toggle(-1)"
    />
    <IconButton
      :icon="player.playing > 0 ? 'debug-pause' : 'play'"
      :label="player.playing > 0 ? 'Pause' : 'Play'"
      @click="player.toggle(1)"
    />
    <IconButton icon="chevron-right" label="Next operation" @click="player.step(1)" />
    <IconButton
      v-if="full"
      icon="arrow-right"
      label="Go to the last step"
      @click="player.jump(machine.state?.lastStep ?? 0)"
    />
  </div>
</template>

<style scoped>
.controls {
  display: flex;
  flex: none;
  border: 1px solid var(--border);
  border-radius: var(--radius);
}
.controls .button {
  height: 24px;
}
.mirrored {
  transform: scaleX(-1);
}
</style>
