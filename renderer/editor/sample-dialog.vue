<script setup lang="ts">
import Icon from '../controls/icon.vue';
import ModalDialog from '../controls/modal-dialog.vue';
import { SAMPLES, openSample, type Sample } from './samples';

const emit = defineEmits<{ close: [] }>();

function choose(sample: Sample): void {
  openSample(sample);
  emit('close');
}
</script>

<template>
  <ModalDialog title="Open a sample" :width="560" @close="emit('close')">
    <div class="choices">
      <button v-for="sample in SAMPLES" :key="sample.name" type="button" @click="choose(sample)">
        <Icon name="beaker" />
        <span
          ><strong>{{ sample.title }}</strong
          ><br /><span class="muted">{{ sample.summary }}</span></span
        >
      </button>
    </div>
  </ModalDialog>
</template>
