namespace Fleet.Formats.Input;

/// <summary>Something that the user gave is wrong. The message says where, and what was expected.</summary>
internal sealed class InputException(string message) : Exception(message);
