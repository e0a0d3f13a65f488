namespace Fleet.Formats.Input;

/// <summary>
/// Lets a parser read only so far without finishing a row or a node, since it holds one of those in memory whole.
/// </summary>
internal sealed class MeteredText(TextReader text, int mostCharacters, Func<InputException> refusal) : TextReader
{
    // A parser reads ahead by up to one call, so a call is kept short and not held against the limit.
    private const int CallCharacters = 1 << 14;

    private long _taken;

    public void Restart() => _taken = 0;

    public override int Peek() => text.Peek();

    public override int Read() => text.Read();

    public override int Read(char[] buffer, int index, int count)
    {
        var read = _taken <= mostCharacters ? text.Read(buffer, index, Math.Min(count, CallCharacters)) : throw refusal();
        _taken += read;
        return read;
    }

    protected override void Dispose(bool disposing)
    {
        text.Dispose();
        base.Dispose(disposing);
    }
}
