// Suggestions under the search box.
