// Sorts more records than fit in memory. Full buffers are sorted and written as runs to a temporary file, and reading
// merges the runs. A small input never touches the disk. Costs n log n, and memory for one buffer.

using System.Collections;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Fleet.Formats.Traces;

/// <summary>An external merge sort. Add the records, call <see cref="Finish"/>, and then enumerate any number of times.</summary>
/// <param name="runLength">How many records are held in memory before they are written as a run.</param>
internal sealed class DiskSort<T>(int runLength = 1 << 18) : IEnumerable<T>, IDisposable
    where T : unmanaged, IComparable<T>
{
    private const int RecordsPerRead = 512;

    private readonly List<T> _buffer = [];
    private FileStream? _runFile;
    private int _runCount;

    public void Add(T record)
    {
        _buffer.Add(record);
        if (_buffer.Count == runLength)
        {
            WriteRun();
        }
    }

    /// <summary>Sorts the records that are still in memory. Call it after the last record, before reading.</summary>
    public void Finish() => _buffer.Sort();

    public IEnumerator<T> GetEnumerator()
    {
        // Each run that has records left, by its next record. The buffer counts as the last run.
        var heads = new PriorityQueue<IEnumerator<T>, T>();
        foreach (var run in Enumerable.Range(0, _runCount).Select(ReadRun).Append(_buffer))
        {
            Advance(run.GetEnumerator());
        }

        while (heads.TryDequeue(out var run, out var record))
        {
            yield return record;
            Advance(run);
        }

        void Advance(IEnumerator<T> run)
        {
            if (run.MoveNext())
            {
                heads.Enqueue(run, run.Current);
            }
        }
    }

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    /// <summary>Deletes the temporary file, if there is one.</summary>
    public void Dispose() => _runFile?.Dispose();

    private void WriteRun()
    {
        _runFile ??= new FileStream(
            Path.GetTempFileName(), FileMode.Open, FileAccess.ReadWrite, FileShare.None, bufferSize: 0,
            FileOptions.DeleteOnClose);
        _buffer.Sort();
        _runFile.Write(MemoryMarshal.AsBytes(CollectionsMarshal.AsSpan(_buffer)));
        _buffer.Clear();
        _runCount++;
    }

    private IEnumerable<T> ReadRun(int run)
    {
        var records = new T[RecordsPerRead];
        var runStart = (long)run * runLength;
        var doneCount = 0;
        while (doneCount < runLength)
        {
            var wantedCount = Math.Min(RecordsPerRead, runLength - doneCount);
            var readCount = ReadRecords(runStart + doneCount, records.AsSpan(0, wantedCount));
            doneCount += readCount;
            for (var index = 0; index < readCount; index++)
            {
                yield return records[index];
            }
        }
    }

    // Reads at least one record from the file, starting at a record's index in it, and returns how many were read.
    private int ReadRecords(long firstRecord, Span<T> records)
    {
        var recordBytes = Unsafe.SizeOf<T>();
        var readBytes = RandomAccess.Read(_runFile!.SafeFileHandle, MemoryMarshal.AsBytes(records), firstRecord * recordBytes);
        if (readBytes < recordBytes)
        {
            throw new EndOfStreamException("A temporary file was cut short.");
        }

        return readBytes / recordBytes;
    }
}
