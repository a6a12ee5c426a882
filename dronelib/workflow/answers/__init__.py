"""What checks the exercises of each lesson. It is kept out of the lessons, to show no answer."""
