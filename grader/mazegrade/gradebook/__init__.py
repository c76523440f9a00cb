"""From scored reports to final marks: deadlines, a person's marks, pairs, and the files that an LMS imports."""
