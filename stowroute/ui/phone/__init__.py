"""The page of a driver’s link that follows the day: plain HTML, without Streamlit."""
