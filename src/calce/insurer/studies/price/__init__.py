"""What a prospect costs, and the highest rate that can be offered for it."""
