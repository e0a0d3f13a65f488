namespace Fleet.Formats.Input;

/// <summary>
/// Limits how far a parser may read without finishing a row or a node, since it holds one of those in memory whole.
/// </summary>
/// <param name="tooLong">Makes the exception to throw when the parser reads past the limit.</param>
internal sealed class MeteredText(TextReader text, int maxCharacters, Func<InputException> tooLong) : TextReader
{
    // A parser reads ahead by up to one call, so a call is kept short and not held against the limit.
    private const int MaxCharactersPerCall = 1 << 14;

    private long _charactersRead;

    /// <summary>Starts the count anew. Call it for each row or node.</summary>
    public void Restart() => _charactersRead = 0;

    public override int Peek() => text.Peek();

    public override int Read() => text.Read();

    public override int Read(char[] buffer, int index, int count)
    {
        if (_charactersRead > maxCharacters)
        {
            throw tooLong();
        }

        var read = text.Read(buffer, index, Math.Min(count, MaxCharactersPerCall));
        _charactersRead += read;
        return read;
    }

    protected override void Dispose(bool disposing)
    {
        text.Dispose();
        base.Dispose(disposing);
    }
}
