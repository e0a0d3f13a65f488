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

    // The lines before the first node, which the XML reader never sees and so does not count.
    private readonly int _skippedLines;

    /// <param name="keepSpaces">Whether text that is only white space counts.</param>
    public XmlFile(InputFile file, bool keepSpaces = false)
    {
        _file = file;
        _text = new MeteredText(file.OpenText(), Limits.XmlNodeCharacters, TooLong);

        // XML forbids anything before its declaration, but editors leave blank lines there.
        while (_text.Peek() >= 0 && char.IsWhiteSpace((char)_text.Peek()))
        {
            var skipped = _text.Read();
            if (skipped == '\n')
            {
                _skippedLines++;
            }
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

    /// <summary>The current node's text. A long text is parsed only on demand, so this can throw for broken XML.</summary>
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

    public Location Location => _file.Location with { Line = _skippedLines + ((IXmlLineInfo)_reader).LineNumber };

    /// <summary>Returns the name of a file's root element.</summary>
    public static string RootOf(InputFile file)
    {
        using var xml = new XmlFile(file);
        while (xml.Read() && xml.NodeType != XmlNodeType.Element)
        {
            continue;
        }

        return xml.Name;
    }

    /// <summary>Moves to the next node. Returns false at the end of the file.</summary>
    public bool Read()
    {
        try
        {
            _text.Restart();
            if (!_reader.Read())
            {
                return false;
            }

            if (Depth > Limits.Nesting)
            {
                throw Location.Expected($"at most {Limits.Nesting} levels", "more");
            }

            return true;
        }
        catch (XmlException failure)
        {
            throw Malformed(failure);
        }
    }

    public bool IsStartOf(string element) => NodeType == XmlNodeType.Element && Name == element;

    /// <summary>Reads the current element to its end, and returns all the text inside it.</summary>
    public string ReadText(bool trim = true)
    {
        if (_reader.IsEmptyElement)
        {
            return "";
        }

        var text = new StringBuilder();
        var elementDepth = Depth;
        while (Read() && Depth > elementDepth)
        {
            if (NodeType is not (XmlNodeType.Element or XmlNodeType.Comment or XmlNodeType.ProcessingInstruction))
            {
                text.Append(Value);
            }

            if (text.Length > Limits.XmlNodeCharacters)
            {
                throw TooLong();
            }
        }

        return trim ? text.ToString().Trim() : text.ToString();
    }

    /// <summary>
    /// Moves to each element inside the current one in turn, and yields its name. Before the first read, it covers the whole
    /// file. The caller may read an element's attributes or content before it asks for the next.
    /// </summary>
    public IEnumerable<string> Descendants()
    {
        if (_reader.IsEmptyElement)
        {
            yield break;
        }

        var parentDepth = NodeType == XmlNodeType.None ? -1 : Depth;
        while (Read() && Depth > parentDepth)
        {
            if (NodeType == XmlNodeType.Element)
            {
                yield return Name;
            }
        }
    }

    /// <summary>Returns an attribute of the current element, or null if it has none of that name.</summary>
    public string? Attribute(string name) => _reader.GetAttribute(name);

    /// <summary>Returns the last attribute that has this name after any prefix, or null if there is none.</summary>
    public string? AttributeInAnyNamespace(string name)
    {
        string? value = null;
        while (_reader.MoveToNextAttribute())
        {
            if (_reader.LocalName == name)
            {
                value = _reader.Value;
            }
        }

        _reader.MoveToElement();
        return value;
    }

    public string RequiredAttribute(string name) =>
        Attribute(name) ?? throw Location.Expected($"the attribute {name} on <{Name}>", "none");

    /// <summary>Returns a required attribute that holds a number from −limit to limit, both included.</summary>
    public double NumberAttribute(string name, double limit)
    {
        var text = RequiredAttribute(name);
        if (double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) && Math.Abs(number) <= limit)
        {
            return number;
        }

        throw Location.Field(name).Expected($"a number from {-limit} to {limit}", Wording.Quote(text));
    }

    /// <summary>Normalizes text from this file that will be kept, such as an id. Throws if the text is garbled.</summary>
    public string AsName(string text)
    {
        _file.RequireLegible(text, Location);
        return Spelling.Normalize(text);
    }

    public void Dispose() => _reader.Dispose();

    private InputException Malformed(XmlException failure)
    {
        var at = _file.Location with { Line = _skippedLines + failure.LineNumber };
        var parserMessage = Wording.Printable(failure.Message.Split(" Line ")[0]);
        return at.Error($"expected well-formed XML. {parserMessage}");
    }

    private InputException TooLong() =>
        Location.Expected($"an element of at most {Limits.XmlNodeCharacters:N0} characters", "more");
}
