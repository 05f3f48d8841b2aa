"""Stages that decide a question either way: genus 0, genus 1, and connected sums."""
