<script setup lang="ts">
import IconButton from '../controls/icon-button.vue';
import Icon from '../controls/icon.vue';
import { useNotices } from '../stores/notices';

const notices = useNotices();
</script>

<template>
  <div class="notices">
    <div
      v-for="{ text, kind } in notices.shown"
      :key="text"
      class="notice"
      :class="kind"
      :role="kind === 'error' ? 'alert' : 'status'"
    >
      <Icon :name="kind" />
      <p>{{ text }}</p>
      <IconButton icon="close" label="Dismiss" @click="notices.dismiss(text)" />
    </div>
  </div>
</template>

<style scoped>
.notices {
  position: fixed;
  right: 16px;
  bottom: 38px;
  z-index: 200;
  display: grid;
  gap: 8px;
}

.notice {
  display: flex;
  gap: 8px;
  width: 420px;
  padding: 6px 6px 6px 12px;
  border: 1px solid currentColor;
  border-radius: 8px;
  background: var(--bg-raised);
  color: var(--accent);
  box-shadow: var(--shadow);
}

.error {
  color: var(--red);
}

.notice > .icon {
  margin-top: 5px;
}

p {
  flex: 1;
  max-height: 160px;
  margin: 4px 0;
  overflow: auto;
  color: var(--text);
  overflow-wrap: anywhere;
}
</style>
