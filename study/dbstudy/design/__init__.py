"""Study files and the schedules that follow from them."""
