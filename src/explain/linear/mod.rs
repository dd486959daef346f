//! What is proved of a linear circuit, in words and in JSON.
