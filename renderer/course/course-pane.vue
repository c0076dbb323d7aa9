<script setup lang="ts">
import { onMounted } from 'vue';
import { useCatalogue } from './catalogue';
import { useCourse } from './course';
import LabList from './lab-list.vue';
import LabView from './lab-view.vue';
import { labKey } from './progress';

const course = useCourse();

onMounted(() => Promise.all([course.resume(), useCatalogue().refresh()]));
</script>

<template>
  <LabView v-if="course.lab" :key="labKey(course.lab)" :lab="course.lab" />
  <LabList v-else />
</template>
