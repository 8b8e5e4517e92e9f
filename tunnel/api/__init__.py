"""Each study's public function and its result, under the name of its command."""
