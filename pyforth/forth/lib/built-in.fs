\ What `require` loads for a file of Gforth's whose words are built in, such as string.fs: nothing.
