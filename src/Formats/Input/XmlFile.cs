using System.Globalization;
using System.Text;
using System.Xml;

namespace Fleet.Formats.Input;

/// <summary>Streams an XML file node by node. It resolves no entities, and its errors name the line.</summary>
internal sealed class XmlFile : IDisposable
{
    private readonly InputFile _file;
    private readonly MeteredText _text;
    private readonly XmlReader _reader;

    /// <param name="keepSpaces">Whether text that is only white space counts.</param>
    public XmlFile(InputFile file, bool keepSpaces = false)
    {
        _file = file;
        _text = new MeteredText(file.OpenText(), Limits.XmlNodeCharacters, TooLong);

        // XML forbids anything before its declaration, but editors leave blank lines there.
        while (_text.Peek() >= 0 && char.IsWhiteSpace((char)_text.Peek()))
        {
            SkippedLines += _text.Read() == '\n' ? 1 : 0;
        }

        _reader = XmlReader.Create(_text, new XmlReaderSettings
        {
            DtdProcessing = DtdProcessing.Ignore,
            XmlResolver = null,
            IgnoreWhitespace = !keepSpaces,
            CloseInput = true,
        });
    }

    public XmlNodeType NodeType => _reader.NodeType;

    /// <summary>An element's name, without its namespace.</summary>
    public string Name => _reader.LocalName;

    /// <summary>The reader parses a long text only when asked for it, so this too can find that the XML is broken.</summary>
    public string Value
    {
        get
        {
            try
            {
                return _reader.Value;
            }
            catch (XmlException failure)
            {
                throw Malformed(failure);
            }
        }
    }

    public int Depth => _reader.Depth;

    public Location Location => _file.Location with { Line = SkippedLines + ((IXmlLineInfo)_reader).LineNumber };

    private int SkippedLines { get; }

    public static string RootOf(InputFile file)
    {
        using var xml = new XmlFile(file);
        while (xml.Read() && xml.NodeType != XmlNodeType.Element)
        {
            continue;
        }

        return xml.Name;
    }

    public bool Read()
    {
        try
        {
            _text.Restart();
            return _reader.Read()
                && (Depth <= Limits.Nesting ? true : throw Location.Expected($"at most {Limits.Nesting} levels", "more"));
        }
        catch (XmlException failure)
        {
            throw Malformed(failure);
        }
    }

    public bool IsStartOf(string element) => NodeType == XmlNodeType.Element && Name == element;

    /// <summary>The text inside the current element, which is read to its end.</summary>
    public string ReadText(bool trim = true)
    {
        var (text, depth, empty) = (new StringBuilder(), Depth, _reader.IsEmptyElement);
        while (!empty && Read() && Depth > depth)
        {
            text.Append(NodeType is XmlNodeType.Element or XmlNodeType.Comment or XmlNodeType.ProcessingInstruction ? "" : Value);
            if (text.Length > Limits.XmlNodeCharacters)
            {
                throw TooLong();
            }
        }

        return trim ? text.ToString().Trim() : text.ToString();
    }

    /// <summary>Stops at each element inside the current one, or at the start in the whole file, and gives its name.</summary>
    public IEnumerable<string> Descendants()
    {
        var (depth, empty) = (NodeType == XmlNodeType.None ? -1 : Depth, _reader.IsEmptyElement);
        while (!empty && Read() && Depth > depth)
        {
            if (NodeType == XmlNodeType.Element)
            {
                yield return Name;
            }
        }
    }

    public string? Attribute(string name) => _reader.GetAttribute(name);

    public string? AttributeInAnyNamespace(string name)
    {
        string? value = null;
        while (_reader.MoveToNextAttribute())
        {
            value = _reader.LocalName == name ? _reader.Value : value;
        }

        _reader.MoveToElement();
        return value;
    }

    public string Text(string attribute) =>
        Attribute(attribute) ?? throw Location.Expected($"the attribute {attribute} on <{Name}>", "none");

    /// <summary>An attribute that holds a number from −limit to limit.</summary>
    public double Number(string attribute, double limit) =>
        double.TryParse(Text(attribute), NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
            && Math.Abs(number) <= limit
            ? number
            : throw Location.Field(attribute).Expected($"a number from {-limit} to {limit}", Wording.Quote(Text(attribute)));

    /// <summary>Text from this file that will be kept, such as an id.</summary>
    public string AsName(string text) => Spelling.Standard(_file.Legible(text, Location));

    public void Dispose() => _reader.Dispose();

    private InputException Malformed(XmlException failure) => (_file.Location with { Line = SkippedLines + failure.LineNumber })
        .Error($"expected well-formed XML. {Wording.Printable(failure.Message.Split(" Line ")[0])}");

    private InputException TooLong() =>
        Location.Expected($"an element of at most {Limits.XmlNodeCharacters:N0} characters", "more");
}
