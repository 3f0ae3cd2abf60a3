"""Checks that what a release offered still works. `.ci/compat` runs it."""
