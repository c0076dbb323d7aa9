<script setup lang="ts">
import { onBeforeUnmount, onMounted, useId, useTemplateRef } from 'vue';
import IconButton from './icon-button.vue';

/** A modal form, open for as long as it is mounted. The browser traps the focus and gives it back on closing. */
withDefaults(defineProps<{ title: string; width?: number }>(), { width: 440 });
defineEmits<{ close: []; submit: [] }>();

const dialog = useTemplateRef('dialog');
const titleId = useId();
onMounted(() => dialog.value?.showModal());
onBeforeUnmount(() => dialog.value?.close());
</script>

<template>
  <dialog ref="dialog" :aria-labelledby="titleId" :style="{ width: `${width}px` }" @close="$emit('close')">
    <form @submit.prevent="$emit('submit')">
      <h2 :id="titleId">{{ title }}</h2>
      <div class="body"><slot /></div>
      <div v-if="$slots.buttons" class="buttons"><slot name="buttons" /></div>
      <IconButton class="close" icon="close" label="Close" @click="dialog?.close()" />
    </form>
  </dialog>
</template>

<style scoped>
dialog {
  padding: 0;
  border: 1px solid var(--border);
  border-radius: 10px;
  background: var(--bg);
  color: var(--text);
  box-shadow: var(--shadow);
}

dialog::backdrop {
  background: #0007;
}

form {
  display: flex;
  flex-direction: column;
  max-height: calc(100vh - 48px);
}

h2 {
  margin: 0;
  padding: 14px 48px 8px 18px;
  font-size: 15px;
  overflow-wrap: anywhere;
}

.close {
  position: absolute;
  top: 12px;
  right: 12px;
}

.body {
  padding: 4px 18px 16px;
  overflow: auto;
}

.buttons {
  display: flex;
  align-items: center;
  justify-content: flex-end;
  gap: 8px;
  padding: 10px 18px;
  border-top: 1px solid var(--border);
  background: var(--bg-raised);
}
</style>
