<script setup lang="ts">
import { ref, watch } from 'vue';
import { useSelection } from '../../stores/selection';
import { useRequest } from '../../stores/use-request';
import ObjectBytes from './object-bytes.vue';
import ObjectHistory from './object-history.vue';

const selection = useSelection();
const typed = ref('');
const struct = ref<string>();
const { data: object, error } = useRequest('view.object', () =>
  selection.address ? { address: selection.address, struct: struct.value } : null,
);

watch(
  () => selection.address,
  (address) => {
    typed.value = address ?? '';
    struct.value = undefined;
  },
  { immediate: true },
);
</script>

<template>
  <div class="picture-pane">
    <form class="toolbar" @submit.prevent="selection.inspect(typed.trim())">
      <input
        v-model="typed"
        class="input mono address"
        aria-label="Address"
        placeholder="0xffff8880…"
        pattern="\s*(0x)?[\da-fA-F]{1,16}\s*"
        title="An address in hexadecimal"
        required
        spellcheck="false"
      />
      <template v-if="object">
        <button
          type="button"
          class="link title"
          :title="`p ${object.expression}`"
          @click="selection.offerExpression(object.expression)"
        >
          {{ object.title }}
        </button>
        <span
          class="badge"
          :class="{ good: object.state && object.state !== 'allocated' }"
          data-testid="object-status"
          >{{ object.status }}</span
        >
        <span class="spacer" />
        <select
          v-if="object.structs.length"
          class="input mono"
          aria-label="Show the payload as"
          :value="object.struct ?? ''"
          @change="struct = ($event.target as HTMLSelectElement).value"
        >
          <option value="">bytes</option>
          <option v-for="tag in object.structs" :key="tag" :value="tag">struct {{ tag }}</option>
        </select>
      </template>
    </form>
    <p v-if="error" class="empty error-text">{{ error }}</p>
    <p v-else-if="!object" class="empty">
      Choose an object in the diagram, click an address in the console or the log, or type one above.
    </p>
    <div v-else class="body" tabindex="0" role="group" aria-label="The object's bytes and history">
      <p v-for="problem in object.problems" :key="problem" class="problem error-text">
        <span class="badge bad">damaged</span> {{ problem }}
      </p>
      <ObjectBytes class="bytes" :regions="object.regions" :offset="object.offset" />
      <div class="side">
        <p v-if="object.slab">
          <button
            class="link"
            :title="`p ${object.slab.expression}`"
            @click="selection.offerExpression(object.slab.expression)"
          >
            Its slab
          </button>
          ({{ object.slab.name }})
        </p>
        <ObjectHistory :history="object.history" />
      </div>
    </div>
  </div>
</template>

<style scoped>
.address {
  flex: none;
  width: 150px;
}
.title {
  min-width: 0;
  overflow: hidden;
  text-overflow: ellipsis;
  white-space: nowrap;
}
select {
  flex: 0 1 auto;
  max-width: 150px;
}
.body {
  display: flex;
  flex: 1;
  flex-wrap: wrap;
  align-content: start;
  gap: 6px 14px;
  padding: 7px 10px;
  overflow: auto;
}
p {
  font-size: 12px;
}
.problem {
  flex: 0 0 100%;
  margin: 0;
}
.bytes {
  flex: 100 1 480px;
  min-width: 0;
}
.side {
  flex: 1 1 190px;
}
.side p {
  margin: 0 0 4px;
}
</style>
