"""The frozen records that pass from one stage of grading to the next."""
