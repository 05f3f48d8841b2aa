"""From text or an object to a triangulation."""
