"""The hex-tunnel course: its parameter files and its Java harness."""
