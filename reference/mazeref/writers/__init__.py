"""A maze and its solutions as text. Each format is one module with one public function."""
